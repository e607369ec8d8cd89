//! One cell of a table, from text or from a workbook.

/// What programs write into a cell that has no value.
const BLANKS: [&str; 11] = ["", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"];

#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// What a reader sees, trimmed.
    pub text: String,
    /// Where a workbook holds a number. Its text then has a decimal point, and no other mark.
    pub number: Option<Stored>,
}

#[derive(Clone, Debug)]
pub struct Stored {
    /// The number with all its digits.
    pub text: String,
    /// Whether the workbook fixes the digits that it displays.
    pub is_display_known: bool,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), number: None }
    }
}

impl Cell {
    pub fn is_blank(&self) -> bool {
        BLANKS.iter().any(|blank| self.text.eq_ignore_ascii_case(blank))
    }

    /// Whether it starts as a number does, and does not end as a word does.
    pub fn is_numeric(&self) -> bool {
        let before_digits = |c: char| c.is_whitespace() || "+-−–.,$([<>=≤≥*".contains(c);
        self.text.trim_start_matches(before_digits).starts_with(|c: char| c.is_ascii_digit())
            && !self.text.ends_with(char::is_alphabetic)
    }
}
