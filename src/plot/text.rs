//! Labels: their markup, their numbers and their width.

use std::sync::LazyLock;
use ttf_parser::{Face, GlyphId};

/// The size of a subscript or a superscript, relative to its line.
const SCRIPT_SIZE: f64 = 0.75;
/// Text from outside is cut off after this many characters.
const LONGEST_LITERAL: usize = 120;

/// The upright font and the italic one.
pub(super) fn font_files() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::oblique()]
}

static FACES: LazyLock<[Face<'static>; 2]> =
    LazyLock::new(|| font_files().map(|file| Face::parse(file, 0).expect("a built-in font")));

/// `text` as a label that shows it as it is, or its first 120 characters.
pub fn literal(text: &str) -> String {
    let shown = text.chars().take(LONGEST_LITERAL).chain(text.chars().nth(LONGEST_LITERAL).map(|_| '…'));
    shown.flat_map(|c| "\\$_^{}".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// `value` to four significant digits, for a label.
pub fn short(value: f64) -> String {
    number(value, 4, (1e-4..1e6).contains(&value.abs()))
}

/// `value` to at most `digits` significant digits, with a power of ten unless it `is_plain`.
pub(super) fn number(value: f64, digits: usize, is_plain: bool) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let text = match format!("{rounded:e}").split_once('e').filter(|_| !is_plain && rounded != 0.0) {
        None => (rounded + 0.0).to_string(),
        Some(("1", power)) => format!("10^{{{power}}}"),
        Some((mantissa, power)) => format!("{mantissa}×10^{{{power}}}"),
    };
    text.replace('-', "−")
}

/// How a character is set. Lengths are in units of the font size.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Setting {
    pub is_italic: bool,
    pub rise: f64,
    pub size: f64,
}

/// One character of a label.
#[derive(Clone, Copy)]
pub(super) struct Letter {
    pub character: char,
    pub setting: Setting,
}

impl Letter {
    pub fn glyph(self) -> (&'static Face<'static>, GlyphId) {
        let face = &FACES[usize::from(self.setting.is_italic)];
        (face, face.glyph_index(self.character).unwrap_or_default())
    }

    pub fn width(self) -> f64 {
        let (face, glyph) = self.glyph();
        self.setting.size * f64::from(face.glyph_hor_advance(glyph).unwrap_or(0))
            / f64::from(face.units_per_em())
    }
}

/// A label with its markup read.
#[derive(Clone, Default)]
pub(super) struct Text(pub Vec<Letter>);

impl Text {
    pub fn new(markup: &str) -> Self {
        let (mut letters, mut is_formula, mut rise) = (Vec::new(), false, 0.0);
        let mut characters = markup.chars().peekable();
        while let Some(next) = characters.next() {
            match next {
                '$' => is_formula = !is_formula,
                '_' if characters.next_if_eq(&'{').is_some() => rise = -0.2,
                '^' if characters.next_if_eq(&'{').is_some() => rise = 0.38,
                '}' if rise != 0.0 => rise = 0.0,
                _ => {
                    let character = if next == '\\' { characters.next().unwrap_or(next) } else { next };
                    // XML forbids these.
                    let is_forbidden = character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
                    let is_variable = character.is_ascii_alphabetic() || ('α'..='ω').contains(&character);
                    let setting = Setting {
                        is_italic: is_formula && is_variable && rise == 0.0,
                        rise,
                        size: if rise == 0.0 { 1.0 } else { SCRIPT_SIZE },
                    };
                    letters.push(Letter { character: if is_forbidden { ' ' } else { character }, setting });
                }
            }
        }
        Self(letters)
    }

    /// In units of the font size.
    pub fn width(&self) -> f64 {
        self.0.iter().map(|letter| letter.width()).sum()
    }

    /// Lines of at most this `width`, broken at spaces where there are any.
    pub fn wrap(&self, width: f64) -> Vec<Self> {
        let (mut lines, mut rest) = (Vec::new(), self.0.as_slice());
        while !rest.is_empty() {
            let mut used = 0.0;
            let overflow = rest.iter().position(|letter| {
                used += letter.width();
                used > width
            });
            let (end, next) = overflow.map_or((rest.len(), rest.len()), |at| {
                let space = rest[..=at].iter().rposition(|letter| letter.character == ' ');
                space.map_or((at.max(1), at.max(1)), |space| (space, space + 1))
            });
            lines.push(Self(rest[..end].to_vec()));
            rest = &rest[next..];
        }
        lines
    }
}
