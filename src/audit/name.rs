//! Names of quantities and columns, as people write them.

/// Spellings and their canonical form, replaced in this order in a name in lower case.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["\\mathrm", "\\textbf", "\\text", "\\rm", "$", "{", "}", "`", "\\"], ""),
    (&["−"], "-"),
    (&["σ"], "sigma"),
    (&["λ"], "lambda"),
    (&["α"], "alpha"),
    (&["δ"], "delta"),
    (&["∞", "infinity", "infty"], "inf"),
    (&["*", "∗", "^ast"], "star"),
    (&["^-", "⁻"], "minus"),
    (&["₀"], "0"),
    (&["+/-", "+-", "±"], "pm"),
    (&["ionisation"], "ionization"),
];

/// `name` in lower case and in ASCII words, without markup. Spaces and underscores stay.
pub(super) fn in_words(name: &str) -> String {
    let name = name.trim();
    let bold = name.strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
    let mut text = bold.unwrap_or(name).to_lowercase();
    for (spellings, canonical) in SYNONYMS {
        for spelling in *spellings {
            if text.contains(spelling) {
                text = text.replace(spelling, canonical);
            }
        }
    }
    text.strip_suffix('-').filter(|stem| !stem.is_empty()).map(|stem| format!("{stem}minus")).unwrap_or(text)
}

/// One spelling for `sigma_minus`, `Sigma minus`, `σ⁻` and `$\sigma^{-}$`.
pub(super) fn canonical(name: &str) -> String {
    in_words(name).replace(|c: char| c.is_whitespace() || "-_^.".contains(c), "")
}
