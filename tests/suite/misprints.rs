//! The misprints in the paper's formulas. Each test shows that the printed form fails, and that the
//! corrected one holds. The numbers are short binary fractions, so the algebra is exact.

use crate::support::{exact, front};
use nalgebra::{DMatrix, Matrix5, Vector5};

// Constants with f = DΛ², v = |E∞| + 2DΛ and s = D(q² − k²).
const D: f64 = 0.25;
const FIELD: f64 = 1.0;
const DECAY: f64 = 2.0;
const RATE: f64 = D * DECAY * DECAY;
const V: f64 = FIELD + 2.0 * D * DECAY;
const K: f64 = 0.5;
const Q: f64 = 1.5;
const S: f64 = D * (Q * Q - K * K);
const BETA: f64 = 0.125;

/// The front at one point: σ₀, σ₀′, ρ₀, E₀, f₀ and f₀′.
type Point = [f64; 6];
const INSIDE: Point = [0.75, -0.375, 0.625, -0.5, 0.25, 0.875];
const AHEAD: Point = [0.0, 0.0, 0.0, -FIELD, RATE, 1.5];

/// M of (3.3), for (τ, σ, ρ, E, φ).
fn matrix([sigma, slope, rho, field, f, f_slope]: Point, k: f64, s: f64) -> Matrix5<f64> {
    let source = 2.0 * sigma - rho - f + s + D * k * k;
    Matrix5::from([
        [-(field + V) / D, source / D, -sigma / D, -(slope - sigma * f_slope) / D, 0.0],
        [1.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, -f / V, s / V, sigma * f_slope / V, 0.0],
        [0.0, -1.0, 1.0, 0.0, -k * k],
        [0.0, 0.0, 0.0, -1.0, 0.0],
    ])
    .transpose()
}

/// diag(`scales`)·`matrix`·diag(`scales`)⁻¹.
fn rescaled(matrix: Matrix5<f64>, scales: [f64; 5]) -> Matrix5<f64> {
    Matrix5::from_fn(|row, column| scales[row] * matrix[(row, column)] / scales[column])
}

/// M̃ of (3.8) where the front has died out and exp((Λ* − β)ξ) is `weight`.
fn weighted(s: f64, weight: f64) -> Matrix5<f64> {
    let gain = Vector5::new(1.0, 1.0, 0.0, 0.0, 0.0) * (DECAY - BETA);
    rescaled(matrix(AHEAD, K, s), [weight, weight, 1.0, 1.0, 1.0]) + Matrix5::from_diagonal(&gain)
}

/// The entries (3, 2) and (4, 3) of M̃₊, as printed and as they should be.
const MISPRINTED: [f64; 2] = [-RATE / V, 0.0];
const CORRECTED: [f64; 2] = [0.0, 1.0];

/// M̃₊ as printed, but for those two entries.
fn limit(s: f64, [ionization, charge]: [f64; 2]) -> Matrix5<f64> {
    Matrix5::from([
        [-DECAY - BETA, (-RATE + s + D * K * K) / D, 0.0, 0.0, 0.0],
        [1.0, DECAY - BETA, 0.0, 0.0, 0.0],
        [0.0, ionization, s / V, 0.0, 0.0],
        [0.0, 0.0, charge, 0.0, -K * K],
        [0.0, 0.0, 0.0, -1.0, 0.0],
    ])
    .transpose()
}

/// The index sets of the appendix's basis of ⋀ˡ.
fn basis(degree: usize) -> Vec<Vec<usize>> {
    let members = |set: usize| (0..5).filter(|index| set & (1 << index) != 0).collect::<Vec<_>>();
    let mut sets: Vec<_> = (0..32).map(members).filter(|set| set.len() == degree).collect();
    sets.sort();
    sets
}

/// The coordinates of the wedge of 2 or 3 columns. `nalgebra` expands such determinants.
fn wedge(columns: &DMatrix<f64>) -> DMatrix<f64> {
    DMatrix::from_iterator(
        10,
        1,
        basis(columns.ncols()).iter().map(|set| columns.select_rows(set).determinant()),
    )
}

/// M⁽ˡ⁾ by its definition (3.11), acting on columns as (3.10) needs.
fn induced(matrix: &Matrix5<f64>, degree: usize) -> DMatrix<f64> {
    let sets = basis(degree);
    DMatrix::from_fn(10, 10, |row, column| {
        let term = |place: usize| {
            let mut factors = DMatrix::identity(5, 5).select_columns(&sets[column]);
            factors.set_column(place, &matrix.column(sets[column][place]));
            wedge(&factors)[row]
        };
        (0..degree).map(term).sum()
    })
}

#[test]
fn the_electric_current_opposes_the_flux_of_electrons() {
    // (2.6) gives σ₀′, and the conservation of charge asks for j₀ = v·q₀.
    let [sigma, _, rho, field, ..] = INSIDE;
    let slope = (V * (rho - sigma) - field * sigma) / D;
    let printed = -D * slope - sigma * field;
    assert_ne!(printed, V * (rho - sigma));
    assert_eq!(-printed, V * (rho - sigma));
}

#[test]
fn the_field_is_the_slope_of_the_potential() {
    // The Laplace mode exp(−kξ) ahead of the front.
    let mode = Vector5::new(0.0, 0.0, 0.0, K, 1.0);
    let slope = matrix(AHEAD, K, S) * mode;
    assert_eq!(slope, -K * mode);
    assert_ne!(slope[3], -mode[4]);
    assert_eq!(slope[4], -mode[3]);
}

#[test]
fn two_entries_of_the_weighted_limit_matrix_are_wrong() {
    let far = weighted(S, 2f64.powi(100));
    assert!((far - limit(S, CORRECTED)).amax() < 1e-29);
    let error = far - limit(S, MISPRINTED);
    assert_eq!([error[(2, 1)], error[(3, 2)]], [RATE / V, 1.0]);

    // The densities of a true front do die out faster than the weight grows.
    let front = front("-1", "0.1");
    let weight = (0.9 * front.lambda_star().unwrap().upper() * 200.0).exp();
    assert!(front.profile(&exact("200")).unwrap().sigma.upper() * weight < 1e-12);
}

#[test]
fn beta_lowers_the_rate_of_the_two_form() {
    let steep_and_laplace = [-DECAY - Q, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, K, 1.0];
    let form = wedge(&DMatrix::from_column_slice(5, 2, &steep_and_laplace));
    let induced = induced(&limit(S, CORRECTED), 2);
    assert_eq!(&induced * &form, -(Q + K + BETA) * &form);
    let printed = -(Q + K - BETA);
    assert!((induced - DMatrix::identity(10, 10) * printed).determinant().abs() > 1e-3);
}

#[test]
fn the_source_of_the_correction_in_k_has_the_other_sign() {
    // k·U₁,ₖ must cancel what the slow term E∞·(0, 0, 0, k, 1)·exp(−kξ) leaves of w′ − Mw.
    let ([sigma, slope, .., f_slope], far_field, decayed) = (INSIDE, -FIELD, 0.75);
    let slow = far_field * decayed * Vector5::new(0.0, 0.0, 0.0, K, 1.0);
    let source = -(-K * slow - matrix(INSIDE, K, S) * slow) / K;
    let bracket = |last: f64| {
        Vector5::new(-(slope - sigma * f_slope) / D * decayed, 0.0, sigma * f_slope / V * decayed, 0.0, last)
    };
    assert_ne!(-far_field * bracket(0.0), source);
    assert_ne!(far_field * bracket(1.0 - decayed), source);
    assert_eq!(far_field * bracket(0.0), source);
}

#[test]
fn the_spectral_gap_is_relative_to_k_squared() {
    // The electrons' eigenvalues of M̂₀ are ±√(1 + ε²s/D).
    let gap = |k: f64, excess: f64| (1.0 + (excess - D * k * k) / (k * k * D)).sqrt();
    for k in [2f64.powi(10), 2f64.powi(20)] {
        assert_eq!(gap(k, D), 1.0 / k, "s + Dk² = D is not o(1), yet the gap closes");
        assert_eq!(gap(k, D * k * k / 4.0), 0.5);
    }
}

#[test]
fn the_kernel_of_the_ion_density_grows() {
    // For a constant source 1 from ξ₀ = 0, the kernel exp(r(ξ − η)) gives ρ = (exp(rξ) − 1)/(rv).
    let residual = |r: f64| {
        let (rho, slope) = (r.exp_m1() / (r * V), r.exp() / V);
        (slope - matrix(INSIDE, K, S)[(2, 2)] * rho - 1.0 / V).abs()
    };
    assert!(residual(S / V) < 1e-15);
    assert!(residual(-S / V) > 0.1);
}

#[test]
fn the_rescaled_matrix_has_one_wrong_sign() {
    let ([sigma, slope, rho, field, f, f_slope], eps) = (INSIDE, 0.125);
    let leading = Matrix5::from([
        [0.0, 1.0 + eps * eps * S / D, 0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, S * eps / V, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, -1.0],
        [0.0, 0.0, 0.0, -1.0, 0.0],
    ]);
    let with_sign = |sign: f64| {
        let rest = Matrix5::from([
            [
                -(field + V) / D,
                eps * (2.0 * sigma - rho - f) / D,
                -sigma / D,
                -(slope - sigma * f_slope) / D,
                0.0,
            ],
            [0.0; 5],
            [0.0, -eps * f / V, 0.0, sign * sigma * f_slope / V, 0.0],
            [0.0, -eps, 1.0, 0.0, 0.0],
            [0.0; 5],
        ]);
        (leading + eps * rest).transpose()
    };
    let truth = eps * rescaled(matrix(INSIDE, 1.0 / eps, S), [eps, 1.0, eps, eps, 1.0]);
    assert_ne!(with_sign(-1.0), truth);
    assert_eq!(with_sign(1.0), truth);
}

#[test]
fn the_weighted_edge_is_quadratic_in_beta() {
    // At the edge, the block of the electrons has the eigenvalue 0.
    let determinant =
        |excess: f64| limit(excess - D * K * K, CORRECTED).fixed_view::<2, 2>(0, 0).determinant();
    assert_ne!(determinant(BETA), 0.0);
    assert_eq!(determinant(D * BETA * BETA), 0.0);
}

/// The appendix's matrices, as printed: `23` is m₂₃, and `d12` is m₁₁ + m₂₂.
const PRINTED: [&str; 2] = [
    " d12   23   24   25  -13  -14  -15    0    0    0
       32  d13   34   35   12    0    0  -14  -15    0
       42   43  d14   45    0   12    0   13    0  -15
       52   53   54  d15    0    0   12    0   13   14
      -31   21    0    0  d23   34   35  -24  -25    0
      -41    0   21    0   43  d24   45   23    0  -25
      -51    0    0   21   53   54  d25    0   23   24
        0  -41   31    0  -42   32    0  d34   45  -35
        0  -51    0   31  -52    0   32   54  d35   34
        0    0  -51   41    0  -52   42  -53   43  d45",
    "d123   43   53  -42  -52    0   41   51    0    0
       34 d124   54   32    0  -52  -31    0   51    0
       35   45 d125    0   32   42    0  -31  -41    0
      -24   23    0 d134   54  -53   21    0    0   51
      -25    0   23   45 d135   43    0   21    0  -41
        0  -25   24  -35   34 d145    0    0   21   31
       14  -13    0   12    0    0 d234   54  -53   52
       15    0  -13    0   12    0   45 d235   43  -42
        0   15  -14    0    0   12  -35   34 d245   32
        0    0    0   15  -14   13   25  -24   23 d345",
];

fn printed(degree: usize, matrix: &Matrix5<f64>) -> DMatrix<f64> {
    let entry = |name: &str| {
        let indices: Vec<_> = name
            .bytes()
            .filter(|byte| (b'1'..=b'5').contains(byte))
            .map(|byte| usize::from(byte - b'1'))
            .collect();
        match name.as_bytes()[0] {
            b'0' => 0.0,
            b'd' => indices.iter().map(|&index| matrix[(index, index)]).sum(),
            b'-' => -matrix[(indices[0], indices[1])],
            _ => matrix[(indices[0], indices[1])],
        }
    };
    DMatrix::from_row_iterator(10, 10, PRINTED[degree - 2].split_whitespace().map(entry))
}

#[test]
fn the_appendix_prints_one_matrix_transposed() {
    // Distinct powers of 4 tell every signed sum of entries apart.
    let matrix = Matrix5::from_fn(|row, column| 4f64.powi((5 * row + column) as i32));
    assert_eq!(printed(2, &matrix), induced(&matrix, 2));
    assert_ne!(printed(2, &matrix).transpose(), induced(&matrix, 2));
    assert_ne!(printed(3, &matrix), induced(&matrix, 3));
    assert_eq!(printed(3, &matrix).transpose(), induced(&matrix, 3));
}
