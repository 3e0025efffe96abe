//! Prints the samples per second of the bare core on one thread, for η = z = 2 and k = 2.4.
//! Usage: `cargo run --release --example throughput -- USERS SAMPLES`

use std::time::Instant;

use zmatch::{Algorithm, Cancel, Ensemble, GraphSpec, Measures, SampleSpec, Sampler};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = |place| std::env::args().nth(place).unwrap_or_default().parse::<u32>();
    let (users, samples) = (argument(1)?, argument(2)?);
    let graph =
        GraphSpec { ensemble: Ensemble::named("er"), users, servers: users / 2, k: 2.4, seed: 1 };
    let spec =
        SampleSpec { graph, z: 2, algorithm: Algorithm::Auto, measures: Measures::default() };
    let (mut sampler, cancel, start) = (Sampler::default(), Cancel::default(), Instant::now());
    for index in 0..samples {
        std::hint::black_box(sampler.sample(&spec, index.into(), &cancel)?);
    }
    println!("{}", f64::from(samples) / start.elapsed().as_secs_f64());
    Ok(())
}
