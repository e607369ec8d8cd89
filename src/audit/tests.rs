use super::{Claims, Verdict};
use crate::testing::MATRIX_FAULT;
use crate::{Front, Parameters};

/// Runs a job on a thread where an entry of the matrix is multiplied by `factor`.
fn with_fault<R: Send>(factor: f64, job: impl FnOnce() -> R + Send) -> R {
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(1).start_handler(move |_| MATRIX_FAULT.set(factor));
    pool.build().unwrap().install(job)
}

/// The fault moves the zero off the claim. It also breaks the translation mode, so no curve starts at k = 0.
#[test]
fn a_slightly_altered_matrix_entry_changes_a_verdict() {
    let file = "quantity,field,diffusion,k,value\ns,-1,0.1,0.144,0.05189922";
    let claims = Claims::read(file.as_bytes(), &Default::default()).unwrap();
    let verdict = || claims.check(&Default::default()).findings()[0].verdict();
    assert_eq!(
        [1.0, 1.0 + 1e-5].map(|factor| with_fault(factor, verdict)),
        [Verdict::Confirmed, Verdict::Undecided]
    );
    let rate = || Front::prove(&Parameters::new("-1".parse()?, "0.1".parse()?)?)?.growth(&"0.144".parse()?);
    let s = with_fault(1.0 + 1e-5, rate).unwrap().s();
    assert!(s.upper() < 0.051899215 || s.lower() > 0.051899225, "{s}");
}

#[test]
fn the_table_has_18_rows_of_5_cells_and_3_errata() {
    let table = Claims::paper_table().claims;
    let rows: Vec<_> = table.chunk_by(|a, b| a.subject.quantity.key == b.subject.quantity.key).collect();
    assert_eq!(rows.iter().map(|row| row.len()).collect::<Vec<_>>(), [5; 18]);
    assert_eq!(table.iter().filter(|claim| claim.known.is_some()).count(), 3);
}
