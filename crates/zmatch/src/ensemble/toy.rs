//! An ensemble for the tests, with a parameter, quotas and costs of its own.

use super::degree_table::DegreeTable;
use super::rows::Rows;
use super::{Draw, Ensemble, Generator, GraphSpec, InstanceBuf, Kind, Parameter, Stream, Value};
use crate::{Algorithm, Cancel, Measures, Result, SampleSpec, Sampler};

pub(super) const KIND: Kind = Kind {
    name: "toy",
    validate: |_| Ok(()),
    scratch_bytes: Rows::scratch_bytes,
    passes: |_| 1.0,
    start: || Box::new(Toy(Rows::with(|spec| DegreeTable::new([(spec.k as u32, 1.0)])))),
};

/// Only the first `open` servers have a seat, and an edge costs the number of its server.
#[derive(Debug)]
struct Toy(Box<dyn Draw>);

impl Draw for Toy {
    fn draw(
        &mut self,
        spec: &GraphSpec,
        stream: Stream,
        instance: &mut InstanceBuf,
        cancel: &Cancel,
    ) -> Result<()> {
        self.0.draw(spec, stream, instance, cancel)?;
        let open = spec.ensemble.number("open") as u32;
        instance.quotas.extend((0..spec.servers).map(|server| u32::from(server < open)));
        instance.costs.extend(instance.graph.neighbours.iter().copied().map(f64::from));
        Ok(())
    }
}

fn toy(k: f64, open: f64, seeds: bool) -> GraphSpec {
    let parameters = [Parameter { name: "open".into(), value: Value::Number(open), seeds }].into();
    let ensemble = Ensemble { name: "toy".into(), parameters };
    GraphSpec { ensemble, users: 40, servers: 20, k, seed: 1 }
}

#[test]
fn a_sample_is_solved_with_the_quotas_that_were_drawn() {
    let mut sampler = Sampler::default();
    let mut capacity = |graph| {
        let (algorithm, measures) = (Algorithm::Auto, Measures::default());
        let spec = SampleSpec { graph, z: 2, algorithm, measures };
        sampler.sample(&spec, 0, &Cancel::default()).unwrap().capacity
    };
    // The graphs are complete, so every seat is taken.
    assert_eq!([7.0, 3.0].map(|open| capacity(toy(20.0, open, true))), [7, 3]);
    assert_eq!(capacity(GraphSpec { ensemble: Ensemble::named("er"), ..toy(20.0, 0.0, true) }), 40);
}

#[test]
fn only_a_parameter_that_seeds_changes_the_graph() {
    let mut generator = Generator::default();
    let mut costs = |open, seeds| {
        let instance = generator.instance(&toy(3.0, open, seeds), 2, 0, &Cancel::default());
        instance.unwrap().costs.unwrap().to_vec()
    };
    assert_eq!(costs(7.0, false).len(), 120);
    assert_eq!(costs(7.0, false), costs(3.0, false));
    assert_ne!(costs(7.0, true), costs(3.0, true));
    assert_ne!(costs(7.0, true), costs(7.0, false));
}
