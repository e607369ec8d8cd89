//! Values as they are typed or pasted (Unicode, LaTeX, Fortran), turned into one plain spelling.

use crate::error::{Error, Result};

/// The most characters in a value.
pub const MAX_LENGTH: usize = 1000;

const SUPERSCRIPTS: [char; 12] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻', '⁺'];

/// Spellings and their plain form, replaced in this order.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["$", "\\(", "\\)", "\\left", "\\right", "\\,", "\\!", "`"], ""),
    (&["\\mathrm", "\\mathbf", "\\textbf", "\\text", "\\num"], ""),
    (&["\\;", "\\ "], " "),
    (&["−", "‐", "‑"], "-"),
    (&["\\pm", "+/-", "+-"], "±"),
    (&["\\leqslant", "\\leq", "\\le", "<=", "⩽", "≦"], "≤"),
    (&["\\geqslant", "\\geq", "\\ge", ">=", "⩾", "≧"], "≥"),
    (&["\\lt"], "<"),
    (&["\\gt"], ">"),
    (&["\\ldots", "\\cdots", "\\dots", "...", "⋯"], "…"),
    (&["\\approx", "\\simeq", "\\sim"], "≈"),
    (&["\\in"], "∈"),
    (&["\\%"], "%"),
    (&["**"], "^"),
    (&["*^"], "e"),
    (&["\\times", "\\cdot", "·", "⋅", "∙", "*", "x", "X"], "×"),
];

/// The start of a user's text, safe to print.
pub fn quoted(text: &str) -> String {
    let safe = |c: char| if c == '\\' { c.to_string() } else { c.escape_debug().to_string() };
    let shown: String = text.chars().take(40).map(safe).collect();
    format!("'{shown}{}'", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// `text` with ASCII signs, single spaces, `e` for each power of ten, and no markup. Commas stay.
pub fn plain(text: &str) -> Result<String> {
    if text.chars().nth(MAX_LENGTH).is_some() {
        let shown = quoted(text);
        return Err(Error::BadInput(format!("{shown} is longer than the limit of {MAX_LENGTH} characters")));
    }
    let text = text.trim();
    if text.bytes().all(|byte| byte.is_ascii_digit() || b".-eE".contains(&byte)) && !text.contains("..") {
        return Ok(text.to_owned());
    }
    let bold = text.strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
    let mut text = bold.unwrap_or(text).to_owned();
    if text.contains("_{") {
        // Margins above and below, as in 0.48^{+0.01}_{-0.02}.
        text = text.replacen("^{+", " +", 1).replacen("_{", " ", 1);
    }
    for (spellings, plain) in SYNONYMS {
        for spelling in *spellings {
            if text.contains(spelling) {
                text = text.replace(spelling, plain);
            }
        }
    }
    if let Some(parts) = text.strip_prefix("\\frac") {
        text = parts.replacen("}{", "/", 1);
    }
    let text = by_neighbours(&text.replace(['{', '}'], ""));
    Ok(powers_of_ten(&text.split_whitespace().collect::<Vec<_>>().join(" ")))
}

/// Replaces the characters whose meaning depends on those beside them.
fn by_neighbours(text: &str) -> String {
    let characters: Vec<_> = text.chars().collect();
    let mut plain = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let before = at.checked_sub(1).map_or(' ', |at| characters[at]);
        let after = characters.get(at + 1).copied().unwrap_or(' ');
        let (ends_number, is_inside) =
            (before.is_ascii_digit() || before == '.', before.is_ascii_digit() && after.is_ascii_digit());
        if let Some(index) = SUPERSCRIPTS.iter().position(|&raised| raised == character) {
            plain.extend((!SUPERSCRIPTS.contains(&before)).then_some('^'));
            plain.push(b"0123456789-+"[index].into());
            continue;
        }
        match character {
            'd' | 'D' if ends_number && (after.is_ascii_digit() || "+-".contains(after)) => plain.push('e'),
            '–' if is_inside => plain.push_str(" to "),
            '–' => plain.push('-'),
            '~' if at > 0 => plain.push(' '),
            // Thin spaces group digits.
            '\u{2009}' | '\u{202f}' if is_inside => {}
            _ => plain.push(character),
        }
    }
    plain
}

/// Turns `×10^-2`, `×10^(-2)` and a lone `10^-2` into exponents.
fn powers_of_ten(text: &str) -> String {
    let mut parts = text.split("10^");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        if let Some(mantissa) = plain.trim_end().strip_suffix('×') {
            plain = format!("{}e", mantissa.trim_end());
        } else {
            plain +=
                if plain.ends_with(|c: char| c.is_ascii_digit() || ".,".contains(c)) { "10^" } else { "1e" };
        }
        match part.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            Some((exponent, rest)) => plain.extend([exponent, rest]),
            None => plain += part,
        }
    }
    plain
}
