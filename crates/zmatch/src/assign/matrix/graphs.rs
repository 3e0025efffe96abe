//! A graph that is nearly a matrix goes the matrices' way, and a matrix for which doubles are too
//! coarse the graphs'. Both ways then end in whole prices.

use super::{Best, Matrix, Solution, check};
use crate::assign::{Costs, MAX_WEIGHT, Objective, Outcome, Prices, Task, Way, assign};
use crate::error::ensure;
use crate::graph::check_size;
use crate::{Cancel, Error, GraphBuf, Quotas, Result, UNSERVED, buffer, price_check};

/// The most cells for each edge. The tables then take less memory than the auction would.
const CELLS_PER_EDGE: u64 = 3;
/// Up to here, sums of a whole cost and a whole price are exact.
const EXACT: i64 = 1 << 51;

/// The first two aims of a task.
pub(in crate::assign) struct Cheapest {
    pub taken: Vec<bool>,
    pub cut: Prices<bool>,
    pub prices: Prices<i128>,
}

fn is_like_matrix(task: &Task) -> bool {
    let (users, servers) = (task.graph.users(), task.graph.servers());
    task.way == Way::Auto
        && task.objective == Objective::Sum
        && (1..=CELLS_PER_EDGE * task.graph.edges() as u64)
            .contains(&(users as u64 * servers as u64))
        && check_size(0, 0, users.saturating_mul(servers)).is_ok()
        && !task.has_minimums()
        && (0..users).all(|user| task.user_quotas.of(user) == 1)
        && (0..servers).all(|server| task.quotas.of(server) == 1)
}

/// `None` unless the task is one to one, dense, and comes out exactly in doubles.
pub(in crate::assign) fn cheapest(task: &Task, cancel: &Cancel) -> Result<Option<Cheapest>> {
    let Some(costs) = task.costs.filter(|_| is_like_matrix(task)) else { return Ok(None) };
    let graph = task.graph;
    let mut cells = buffer::filled(graph.users() * graph.servers(), f64::INFINITY)?;
    let mut largest = 0;
    for (edges, row) in graph.spans().zip(cells.chunks_exact_mut(graph.servers())) {
        for (&server, &cost) in graph.neighbours()[edges.clone()].iter().zip(&costs[edges]) {
            (row[server as usize], largest) = (cost as f64, largest | cost.abs());
        }
    }
    if largest >= EXACT {
        return Ok(None);
    }
    let matrix = Matrix::new(&cells, graph.users(), graph.servers())?;
    let mut solution = matrix.solve(&mut [], cancel)?;
    // Rounding all prices down keeps each inequality between them, since the costs are whole.
    solution.prices.iter_mut().for_each(|price| *price = libm::floor(*price));
    let is_exact = solution.prices.iter().all(|price| price.abs() < EXACT as f64)
        && check::gap(&matrix, &solution)?.is_some_and(|gap| gap.slack == 0.0);
    if !is_exact {
        return Ok(None);
    }

    let Solution { column_of, prices, is_overloaded } = solution;
    let mut taken = Vec::new();
    buffer::make_room(&mut taken, graph.edges())?;
    for ((_, row), &server) in graph.rows().zip(&column_of) {
        taken.extend(row.iter().map(|&its| its == server));
    }
    let is_filled = |&server: &u32| is_overloaded.get(server as usize) == Some(&false);
    let price_of = |(user, &server): (usize, &u32)| match prices.get(server as usize) {
        Some(price) => -(matrix.row(user)[server as usize] + price) as i128,
        None => 0,
    };
    Ok(Some(Cheapest {
        taken,
        prices: Prices {
            users: buffer::collected(column_of.iter().enumerate().map(price_of))?,
            servers: buffer::collected(prices.iter().map(|&price| price as i128))?,
        },
        cut: Prices {
            users: buffer::collected(column_of.iter().map(is_filled))?,
            servers: is_overloaded,
        },
    }))
}

impl Matrix<'_> {
    /// No best assignment has a higher cost in it, since with the least cost for all else it would
    /// still lose to the answer in doubles.
    fn highest_needed(&self, cancel: &Cancel) -> Result<f64> {
        let (solution, exit) = (self.solve(&mut [], cancel)?, self.unserved_cost);
        if check::gap(self, &solution)?.is_none() {
            return Ok(f64::INFINITY);
        }
        let least = self.weights.iter().map(|weight| self.sign() * weight).fold(exit, f64::min);
        let costs = solution.column_of.iter().enumerate().map(|(row, &column)| {
            self.row(row).get(column as usize).map_or(exit, |weight| self.sign() * weight)
        });
        let above: f64 = costs.filter(|cost| cost.is_finite()).map(|cost| cost - least).sum();
        // Twice what is needed, for the rounding of that sum.
        Ok(least + 2.0 * above)
    }

    /// As a graph, by [`assign`] with its check. It takes many times the time and the memory.
    pub fn assign_exactly(&self, cancel: &Cancel) -> Result<Best> {
        let (sign, exit) = (self.sign(), self.unserved_cost);
        let is_allowed =
            |&weight: &f64| weight.abs() <= MAX_WEIGHT || sign * weight == f64::INFINITY;
        ensure(self.weights.iter().all(is_allowed), || {
            format!("each weight must be a number within ±{MAX_WEIGHT:e}, or forbid its pair")
        })?;
        // The largest weight sets the step of all, so one that is not needed must stay out.
        let highest = self.highest_needed(cancel)?;
        // To stay unserved is one more server, with room for all.
        let most = self.weights.len() + self.rows;
        let mut graph = GraphBuf { servers: self.columns + 1, ..GraphBuf::default() };
        graph.start_rows(self.rows, most)?;
        let (mut weights, mut servers) = (Vec::new(), Vec::new());
        buffer::make_room(&mut weights, most)?;
        buffer::make_room(&mut servers, self.columns + 1)?;
        for row in 0..self.rows {
            let cells = (0..).zip(self.row(row).iter().map(|weight| sign * weight));
            let last = exit.is_finite().then_some((self.columns as u32, exit));
            servers.clear();
            let choices = cells.filter(|&(_, cost)| cost < exit).chain(last);
            for (server, cost) in choices.filter(|&(_, cost)| cost <= highest) {
                servers.push(server);
                weights.push(cost);
            }
            graph.push_row(&servers)?;
        }
        let mut quotas = buffer::filled(self.columns + 1, 1)?;
        quotas[self.columns] = self.rows as u32;
        let (graph, costs) = (graph.view(), Costs::finest(&weights)?);
        let task =
            Task { costs: Some(&costs.costs), ..Task::new(graph, Quotas::PerServer(&quotas)) };
        let Outcome::Assigned(best) = assign(&task, cancel)? else {
            return Err(Error::Panicked("a matrix has no minimums".into()));
        };
        price_check::check(&task, &best, cancel)?;
        let column_of = buffer::collected(graph.spans().map(|mut edges| {
            let server = edges.find(|&edge| best.taken[edge]).map(|edge| graph.neighbours()[edge]);
            server.filter(|&its| its as usize != self.columns).unwrap_or(UNSERVED)
        }))?;
        let chosen = self.chosen(&column_of)?;
        self.best(column_of, chosen, self.rows as f64 * costs.resolution())
    }
}
