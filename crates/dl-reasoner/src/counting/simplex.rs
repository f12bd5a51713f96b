//! Integer feasibility by branch and bound over an exact simplex.
//!
//! The linear-programming crates compute in floating point, and a rounding error here would be a wrong verdict.

use crate::Unknown;
use crate::budget::Budget;

/// Σ coefficientsᵢ · xᵢ ≤ bound
#[derive(Clone, Debug)]
pub struct Row {
    pub coefficients: Vec<i8>,
    pub bound: i64,
}

/// Natural numbers that satisfy every row, or for each row whether the proof that there are none uses it.
///
/// A variable must have coefficients of one sign only, or be bounded by a row without negative coefficients.
pub fn solve(rows: &[Row], variables: usize, budget: &Budget) -> Result<Result<Vec<i64>, Vec<bool>>, Unknown> {
    let mut used = vec![false; rows.len()];
    let mut branches: Vec<Vec<Row>> = vec![Vec::new()];
    while let Some(bounds) = branches.pop() {
        let mut tableau = Tableau::new(rows.iter().chain(&bounds), variables);
        if let Some(conflict) = tableau.make_feasible(budget)? {
            conflict.into_iter().filter(|&(row, _)| row < rows.len()).for_each(|(row, _)| used[row] = true);
            continue;
        }
        let (mut values, mut fractional) = (vec![0; variables], None);
        for (row, &variable) in tableau.cells.iter().zip(&tableau.basic).filter(|&(_, &v)| v < variables) {
            let (value, scale) = (row[variables], tableau.scale);
            values[variable] = i64::try_from((value + scale - 1) / scale).map_err(|_| Unknown::Overflow)?;
            if value % scale != 0 && rows.iter().any(|row| row.coefficients[variable] > 0) {
                fractional = Some(variable);
            }
        }
        let Some(variable) = fractional else { return Ok(Ok(values)) };
        for (sign, bound) in [(1, values[variable] - 1), (-1, -values[variable])] {
            let coefficients: Vec<i8> = (0..variables).map(|v| if v == variable { sign } else { 0 }).collect();
            let mut tighter: Vec<Row> = bounds.iter().filter(|old| old.coefficients != coefficients).cloned().collect();
            tighter.push(Row { coefficients, bound });
            branches.push(tighter);
        }
    }
    Ok(Err(used))
}

/// If not even fractions satisfy the rows: positive weights for some of them, whose weighted sum has no negative
/// coefficient and a negative bound (Farkas).
pub fn refute(rows: &[Row], variables: usize, budget: &Budget) -> Result<Option<Vec<(usize, i128)>>, Unknown> {
    Tableau::new(rows.iter(), variables).make_feasible(budget)
}

/// A solution in fractions.
pub struct Fractions {
    pub numerators: Vec<i128>,
    pub denominator: i128,
}

/// Fractions that satisfy every row, or else the weights of [`refute`].
pub fn relax(rows: &[Row], variables: usize, budget: &Budget) -> Result<Result<Fractions, Weights>, Unknown> {
    let mut tableau = Tableau::new(rows.iter(), variables);
    if let Some(weights) = tableau.make_feasible(budget)? {
        return Ok(Err(weights));
    }
    let mut numerators = vec![0; variables];
    for (row, &variable) in tableau.cells.iter().zip(&tableau.basic).filter(|&(_, &v)| v < variables) {
        numerators[variable] = row[variables];
    }
    Ok(Ok(Fractions { numerators, denominator: tableau.scale }))
}

/// Rows by position, each with its weight.
pub type Weights = Vec<(usize, i128)>;

/// Row i says: scale · basicᵢ = its last cell − Σ cellⱼ · nonbasicⱼ. Slack variables follow the real ones.
struct Tableau {
    cells: Vec<Vec<i128>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    scale: i128,
}

impl Tableau {
    fn new<'a>(rows: impl Iterator<Item = &'a Row>, variables: usize) -> Self {
        let cells: Vec<Vec<i128>> =
            rows.map(|row| row.coefficients.iter().map(|&c| c.into()).chain([row.bound.into()]).collect()).collect();
        Self {
            basic: (variables..variables + cells.len()).collect(),
            nonbasic: (0..variables).collect(),
            cells,
            scale: 1,
        }
    }

    /// The dual simplex with Bland's rule. If there is no solution, returns weighted rows that already have none.
    fn make_feasible(&mut self, budget: &Budget) -> Result<Option<Vec<(usize, i128)>>, Unknown> {
        let width = self.nonbasic.len();
        while let Some(r) = (0..self.cells.len()).filter(|&r| self.cells[r][width] < 0).min_by_key(|&r| self.basic[r]) {
            budget.look()?;
            let row = &self.cells[r];
            let Some(c) = (0..width).filter(|&c| row[c] < 0).min_by_key(|&c| self.nonbasic[c]) else {
                let involved = (0..width).filter(|&c| row[c] > 0).map(|c| (self.nonbasic[c], row[c]));
                let involved = involved.chain([(self.basic[r], self.scale)]);
                return Ok(Some(
                    involved.filter_map(|(variable, weight)| Some((variable.checked_sub(width)?, weight))).collect(),
                ));
            };
            self.pivot(r, c).ok_or(Unknown::Overflow)?;
        }
        Ok(None)
    }

    /// Bareiss's fraction-free step on a negative cell; signs are turned so that the scale stays positive.
    fn pivot(&mut self, r: usize, c: usize) -> Option<()> {
        let mut pivot_row = std::mem::take(&mut self.cells[r]);
        let pivot = pivot_row[c];
        for row in self.cells.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[c];
            if factor == 0 && -pivot == self.scale {
                continue;
            }
            for (cell, &other) in row.iter_mut().zip(&pivot_row) {
                let product = factor.checked_mul(other)?.checked_sub(cell.checked_mul(pivot)?)?;
                // Division is most of the cost, and the scale seldom leaves 1.
                *cell = if self.scale > 1 && product != 0 { product / self.scale } else { product };
            }
            row[c] = factor;
        }
        pivot_row[c] = self.scale;
        self.cells[r] = pivot_row.into_iter().map(|cell| -cell).collect();
        self.scale = -pivot;
        std::mem::swap(&mut self.basic[r], &mut self.nonbasic[c]);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Cover each edge of a triangle `times` times with at most `limit` vertices.
    fn triangle(times: i64, limit: i64) -> Result<Vec<i64>, Vec<bool>> {
        let row = |coefficients: [i8; 3], bound| Row { coefficients: coefficients.into(), bound };
        let edges = [[-1, -1, 0], [0, -1, -1], [-1, 0, -1]].map(|edge| row(edge, -times));
        let rows = [&edges[..], &[row([1, 1, 1], limit), row([1, 0, 0], 1 << 40)]].concat();
        solve(&rows, 3, &Budget::new(&crate::Options::default())).unwrap()
    }

    #[test]
    fn large_numbers_are_decided_exactly() {
        let x = triangle(10_001, 15_002).unwrap();
        assert!(x[0] + x[1] >= 10_001 && x[1] + x[2] >= 10_001 && x[0] + x[2] >= 10_001);
        assert_eq!(x.iter().sum::<i64>(), 15_002);
        assert_eq!(triangle(10_001, 15_001), Err(vec![true, true, true, true, false]));
    }

    #[test]
    fn a_fractional_solution_is_not_enough() {
        let edges = [[1, 1, 0], [0, 1, 1], [1, 0, 1]];
        let both_ways =
            |edge: [i8; 3]| [1, -1].map(|s| Row { coefficients: edge.map(|c| c * s).into(), bound: s.into() });
        let rows = edges.map(both_ways).concat();
        assert!(solve(&rows, 3, &Budget::new(&crate::Options::default())).unwrap().is_err());
    }
}
