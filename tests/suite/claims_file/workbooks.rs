//! Workbooks. The two fixtures were written by openpyxl and by odfpy.

use super::forms::{summary, unchecked};
use std::io::{Cursor, Write};

const XLSX: &[u8] = include_bytes!("../../fixtures/claims/results.xlsx");
const ODS: &[u8] = include_bytes!("../../fixtures/claims/results.ods");

fn refusal(bytes: &[u8], sheet: Option<&str>) -> String {
    unchecked(bytes, sheet).unwrap_err().to_string()
}

fn archive(content: &[u8]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer
        .start_file("content.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    writer.write_all(content).unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_value_claims_its_displayed_digits_and_an_input_is_what_is_stored() {
    for bytes in [XLSX, ODS] {
        let audit = unchecked(bytes, Some("rates")).unwrap();
        let claims = [
            "s -1 0.1 townsend 0.144 [0.051895, 0.051905]",
            "s -1 0.1 townsend 0.2 [0.04905, 0.04915]",
            "s -1 0.1 townsend 0.3 [0.035, 0.037]",
        ];
        assert_eq!(summary(&audit), claims);
        assert_eq!((audit.findings()[0].line(), audit.remarks()), (Some(4), &[][..]));
    }
}

#[test]
fn digits_that_the_workbook_does_not_fix_are_reported() {
    for bytes in [XLSX, ODS] {
        let audit = unchecked(bytes, Some("General")).unwrap();
        assert_eq!(summary(&audit), ["k_0 -1 0.1 townsend - [0.4825, 0.4835]"]);
        assert!(audit.remarks()[0].contains("displayed digits the workbook does not fix"));
    }
}

#[test]
fn the_sheet_is_never_guessed() {
    for bytes in [XLSX, ODS] {
        assert!(refusal(bytes, None).contains("'Rates', 'General' all hold claims; choose one with --sheet"));
        assert!(refusal(bytes, Some("Sheet9")).contains("the workbook has 'Notes', 'Rates', 'General'"));
        assert!(refusal(bytes, Some("Notes")).contains("no header"));
        assert!(refusal(&bytes[..bytes.len() / 2], None).contains("not a whole"));
    }
    assert!(refusal(b"k0\n0.5", Some("Rates")).contains("no workbook"));
}

#[test]
fn a_small_workbook_that_unpacks_to_a_huge_one_is_refused() {
    let mut bomb = archive(&vec![b' '; 65 << 20]);
    assert!(refusal(&bomb, None).contains("limit of 64 MiB"));
    // The same with a false size in its directory.
    let entry = bomb.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[entry + 24..entry + 28].copy_from_slice(&100u32.to_le_bytes());
    assert!(unchecked(&bomb, None).is_err());

    let sheet = |rows: &str| {
        let header = "<table-row><c><p>k</p></c><c><p>s</p></c></table-row>";
        archive(format!("<spreadsheet><table>{header}{rows}</table></spreadsheet>").as_bytes())
    };
    let repeated = |rows: u64, columns: u64| {
        sheet(&format!(
            r#"<table-row number-rows-repeated="{rows}"><c number-columns-repeated="{columns}"><p>1</p></c></table-row>"#
        ))
    };
    assert!(refusal(&repeated(1 << 60, 2), None).contains("10000 rows"));
    assert!(refusal(&repeated(2, 1 << 60), None).contains("1000 columns"));
    assert!(refusal(&repeated(9000, 900), None).contains("16 MiB"));
    assert!(refusal(&sheet(&"<a>".repeat(100_000)), None).contains("too deeply"));
}
