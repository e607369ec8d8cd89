//! Exterior powers, in the basis e_I of increasing index sets I, in lexicographic order.

use crate::check::arithmetic::{Scalar, kernel};
use nalgebra::DMatrix;
use std::borrow::Cow;
use std::sync::LazyLock;

/// One term of an induced matrix: A⁽ˡ⁾[`row`, `column`] gains ±A[`source`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InducedEntry {
    pub row: usize,
    pub column: usize,
    pub source: (usize, usize),
    pub negative: bool,
}

/// The terms of A⁽ˡ⁾(w₁∧…∧w_l) = Σᵢ w₁∧…∧Awᵢ∧…∧w_l, as it acts on columns of coordinates.
pub fn induced_entries(dimension: usize, degree: usize) -> Cow<'static, [InducedEntry]> {
    static COMMON: LazyLock<[Vec<InducedEntry>; 4]> =
        LazyLock::new(|| std::array::from_fn(|degree| list_entries(5, degree)));
    let known = COMMON.get(degree).filter(|_| dimension == 5);
    known.map_or_else(|| list_entries(dimension, degree).into(), Cow::from)
}

fn list_entries(dimension: usize, degree: usize) -> Vec<InducedEntry> {
    let space = Exterior::new(dimension, degree);
    let mut entries = Vec::new();
    for (column, &set) in space.sets().iter().enumerate() {
        for old in members(set) {
            for new in (0..dimension).filter(|&new| new == old || set & (1 << new) == 0) {
                let (row, negative) = space.replace(set, old, new);
                entries.push(InducedEntry { row, column, source: (new, old), negative });
            }
        }
    }
    entries
}

/// The indices in a set, in increasing order.
fn members(set: usize) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// Whether sorting e_`left` ∧ e_`right` changes the sign.
fn is_odd(left: usize, right: usize) -> bool {
    members(left).map(|index| (right & ((1 << index) - 1)).count_ones()).sum::<u32>() % 2 == 1
}

/// The forms of one degree on a space of small dimension. Index sets are bit masks.
#[derive(Clone, Debug)]
pub struct Exterior {
    dimension: usize,
    /// The basis in each degree, up to that of the forms.
    bases: Vec<Vec<usize>>,
    /// The place of each set in its basis.
    places: Vec<usize>,
    /// For each degree l ≥ 1 and each set of its basis, l pairs: an index, and the place of the rest.
    expansions: Vec<Vec<(usize, usize)>>,
}

impl Exterior {
    pub fn new(dimension: usize, degree: usize) -> Self {
        let mut bases = vec![vec![0usize]];
        let mut places = vec![0; 1 << dimension];
        for lower in 0..degree {
            let extend = |&set: &usize| {
                (0..dimension).filter(move |&next| set >> next == 0).map(move |next| set | 1 << next)
            };
            let basis: Vec<_> = bases[lower].iter().flat_map(extend).collect();
            basis.iter().enumerate().for_each(|(place, &set)| places[set] = place);
            bases.push(basis);
        }
        let expand = |basis: &Vec<usize>| {
            let places = &places;
            basis
                .iter()
                .flat_map(|&set| members(set).map(move |index| (index, places[set ^ 1 << index])))
                .collect()
        };
        let expansions = bases[1..].iter().map(expand).collect();
        Self { dimension, bases, places, expansions }
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn degree(&self) -> usize {
        self.bases.len() - 1
    }

    fn sets(&self) -> &[usize] {
        &self.bases[self.degree()]
    }

    /// The indices of each basis form.
    pub fn basis(&self) -> impl Iterator<Item = Vec<usize>> {
        self.sets().iter().map(|&set| members(set).collect())
    }

    /// The place of the basis form with these indices.
    pub fn place(&self, indices: &[usize]) -> usize {
        self.places[indices.iter().map(|index| 1 << index).sum::<usize>()]
    }

    /// The place and the sign of e_`set` with the factor `old` replaced by `new`.
    fn replace(&self, set: usize, old: usize, new: usize) -> (usize, bool) {
        let rest = set & !(1 << old);
        (self.places[rest | 1 << new], is_odd(1 << old, rest) != is_odd(1 << new, rest))
    }

    /// The coordinate of `form` along the basis form `place` with its factor `old` replaced by `new`.
    pub fn replaced_coordinate<S: Scalar>(&self, form: &[S], place: usize, old: usize, new: usize) -> S {
        let (place, negative) = self.replace(self.sets()[place], old, new);
        if negative { -form[place] } else { form[place] }
    }

    /// Appends `vector` ∧ `form` to `result`, where `form` has the degree `lower`.
    #[inline]
    fn extend<S: Scalar>(&self, vector: &[S], form: &[S], lower: usize, result: &mut Vec<S>) {
        kernel!(S, {
            for terms in self.expansions[lower].chunks_exact(lower + 1) {
                let mut sum = S::empty_sum();
                for (rank, &(index, rest)) in terms.iter().enumerate() {
                    S::accumulate(
                        &mut sum,
                        &if rank % 2 == 0 { vector[index] } else { -vector[index] },
                        &form[rest],
                    );
                }
                result.push(S::total(sum));
            }
        })
    }

    /// The wedge of as many vectors as the degree.
    pub fn wedge<S: Scalar>(&self, vectors: &[&[S]]) -> Vec<S> {
        let factors = vectors.iter().rev().enumerate();
        factors.fold(vec![S::one()], |form, (lower, vector)| {
            let mut longer = Vec::new();
            self.extend(vector, &form, lower, &mut longer);
            longer
        })
    }

    /// The image of `form` when `matrix` acts on each factor: Σ_J form_J · ∧_{j∈J} (column j).
    pub fn map<S: Scalar>(&self, matrix: &DMatrix<S>, form: &[S]) -> Vec<S> {
        let column = |j: usize| &matrix.as_slice()[j * self.dimension..][..self.dimension];
        let mut minors = matrix.as_slice().to_vec();
        for lower in 1..self.degree() {
            let size = self.bases[lower].len();
            let mut larger = Vec::with_capacity(self.bases[lower + 1].len().pow(2));
            for &set in &self.bases[lower + 1] {
                let rest = &minors[self.places[set & (set - 1)] * size..][..size];
                self.extend(column(set.trailing_zeros() as usize), rest, lower, &mut larger);
            }
            minors = larger;
        }
        super::apply(&DMatrix::from_vec(form.len(), form.len(), minors), form)
    }

    /// The form U of the complementary degree with U ∧ W = ⟨`covector`, W⟩·e₁∧…∧eₙ for each W here.
    pub fn dual<S: Scalar>(&self, covector: &[S]) -> Vec<S> {
        // Taking complements reverses the lexicographic order.
        let all = (1 << self.dimension) - 1;
        let signed = |(&set, &c): (&usize, &S)| if is_odd(all ^ set, set) { -c } else { c };
        self.sets().iter().zip(covector).rev().map(signed).collect()
    }

    /// The coefficient of e₁∧…∧eₙ in `left` ∧ `form`, where `left` has the complementary degree.
    pub fn pair<S: Scalar>(&self, left: &[S], form: &[S]) -> S {
        S::dot(left.iter().copied().zip(self.dual(form)))
    }
}
