use super::{Claims, Verdict};
use crate::testing::MATRIX_FAULT;

/// The verdict on one row, on a thread where an entry of the matrix is multiplied by `factor`.
fn verdict_with_fault(row: &str, factor: f64) -> Verdict {
    let file = format!("quantity,field,diffusion,k,value\n{row}");
    let claims = Claims::read(file.as_bytes(), &Default::default()).unwrap();
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(1).start_handler(move |_| MATRIX_FAULT.set(factor));
    pool.build().unwrap().install(|| claims.check(&Default::default()).findings()[0].verdict())
}

#[test]
fn a_slightly_altered_matrix_entry_changes_a_verdict() {
    let row = "s,-1,0.1,0.144,0.05189922";
    assert_eq!(verdict_with_fault(row, 1.0), Verdict::Confirmed);
    assert_eq!(verdict_with_fault(row, 1.0 + 1e-5), Verdict::Refuted);
}

#[test]
fn the_table_has_18_rows_of_5_cells_and_3_errata() {
    let table = Claims::paper_table().claims;
    let rows: Vec<_> = table.chunk_by(|a, b| a.subject.quantity.key == b.subject.quantity.key).collect();
    assert_eq!(rows.iter().map(|row| row.len()).collect::<Vec<_>>(), [5; 18]);
    assert_eq!(table.iter().filter(|claim| claim.known.is_some()).count(), 3);
}
