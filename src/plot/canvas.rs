//! Strokes, fills and text as SVG. The unit is the printer's point, and y runs downward.

use super::series::Point;
use super::text::{Letter, Text};
use std::collections::BTreeMap;

/// How text is stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lettering {
    /// As outlines, which need no font, under invisible text that can be searched and copied.
    Outlines,
    /// As text, for a converter that embeds the font.
    Font,
}

pub(super) struct Canvas {
    lettering: Lettering,
    body: String,
    /// The outline of each glyph that was used, under its name.
    glyphs: BTreeMap<String, String>,
}

impl Canvas {
    pub fn new(lettering: Lettering) -> Self {
        Self { lettering, body: String::new(), glyphs: BTreeMap::new() }
    }

    /// A line through the `places`. The `pattern` lists the lengths of its dashes and gaps.
    pub fn stroke(&mut self, places: &[Point], colour: &str, width: f64, pattern: &str) {
        let dashes =
            if pattern.is_empty() { String::new() } else { format!(r#" stroke-dasharray="{pattern}""#) };
        let points = list(places);
        self.add(format!(
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#
        ));
    }

    pub fn fill(&mut self, corners: &[Point], colour: &str) {
        self.add(format!(r#"<polygon points="{}" fill="{colour}"/>"#, list(corners)));
    }

    /// Shows only that part of a `drawing` which is inside a rectangle.
    pub fn clip(&mut self, corners: &[Point], drawing: impl FnOnce(&mut Self)) {
        let (name, points) = (self.body.len(), list(corners));
        self.add(format!(r#"<clipPath id="c{name}"><polygon points="{points}"/></clipPath>"#));
        self.add(format!(r#"<g clip-path="url(#c{name})">"#));
        drawing(self);
        self.add("</g>".into());
    }

    /// Sets `text` on a baseline through `(x, y)`, which is this `share` of the way along it.
    pub fn text(&mut self, text: &Text, size: f64, (x, y): Point, share: f64, is_upward: bool) {
        let turn = if is_upward { " rotate(-90)" } else { "" };
        let (mut left, mut spans, mut outlines) =
            (-share * size * text.width(), String::new(), String::new());
        for run in text.0.chunk_by(|a, b| a.setting == b.setting) {
            let (height, drop) = (size * run[0].setting.size, 0.0 - size * run[0].setting.rise);
            let style = if run[0].setting.is_italic { r#" font-style="oblique""# } else { "" };
            let content: String = run.iter().map(|letter| escape(letter.character)).collect();
            spans += &format!(
                r#"<tspan x="{left:.2}" y="{drop:.2}" font-size="{height}"{style}>{content}</tspan>"#
            );
            for &letter in run {
                if self.lettering == Lettering::Outlines && !letter.character.is_whitespace() {
                    let name = self.glyph(letter);
                    outlines += &format!(
                        r##"<use xlink:href="#{name}" transform="translate({left:.2} {drop:.2}) scale({height})"/>"##
                    );
                }
                left += size * letter.width();
            }
        }
        let label: String = text.0.iter().map(|letter| escape(letter.character)).collect();
        let hidden = if self.lettering == Lettering::Outlines { r#" fill="none""# } else { "" };
        self.add(format!(
            r#"<g aria-label="{label}" transform="translate({x:.2} {y:.2}){turn}">{outlines}<text xml:space="preserve"{hidden}>{spans}</text></g>"#
        ));
    }

    /// The document, on white, with `zoom` pixels to the point.
    pub fn finish(self, (width, height): Point, zoom: f64) -> String {
        let (glyphs, body): (String, _) = (self.glyphs.into_values().collect(), self.body);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{}" height="{}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans, sans-serif" stroke-linejoin="round">
<defs>
{glyphs}</defs>
<rect width="{width}" height="{height}" fill="white"/>
{body}</svg>
"#,
            zoom * width,
            zoom * height
        )
    }

    fn add(&mut self, element: String) {
        self.body += &(element + "\n");
    }

    /// Defines the outline of a letter at size 1, and returns its name.
    fn glyph(&mut self, letter: Letter) -> String {
        let (face, glyph) = letter.glyph();
        let name = format!("{}{}", if letter.setting.is_italic { 'i' } else { 'u' }, glyph.0);
        self.glyphs.entry(name.clone()).or_insert_with(|| {
            let (mut outline, unit) = (Outline::default(), 1.0 / f64::from(face.units_per_em()));
            face.outline_glyph(glyph, &mut outline);
            format!("<path id=\"{name}\" transform=\"scale({unit} -{unit})\" d=\"{}\"/>\n", outline.0)
        });
        name
    }
}

fn list(places: &[Point]) -> String {
    let mut pairs: Vec<_> = places.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
    pairs.dedup();
    pairs.join(" ")
}

fn escape(character: char) -> String {
    match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '"' => "&quot;".into(),
        '\u{a0}' => " ".into(),
        other => other.into(),
    }
}

/// The data of an SVG path.
#[derive(Default)]
struct Outline(String);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("M{x} {y}");
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("L{x} {y}");
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0 += &format!("Q{x1} {y1} {x} {y}");
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0 += &format!("C{x1} {y1} {x2} {y2} {x} {y}");
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}
