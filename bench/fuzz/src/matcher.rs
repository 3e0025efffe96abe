//! Turns bytes into a graph and its changes, and checks the matcher after each of them.

#![no_main]

#[path = "../../../crates/zmatch/tests/support/changes.rs"]
mod changes;
mod graphs;

use changes::{Change, Followed};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;

const QUOTAS: [u32; 9] = [1, 2, 3, 4, 5, 0, 17, 100, u32::MAX];

fn follow(bytes: &mut Unstructured) -> Result<()> {
    let most_servers = *bytes.choose(&[4, 12, 80])?;
    let servers = bytes.int_in_range(1..=most_servers)?;
    let quotas = vec![*bytes.choose(&QUOTAS)?; servers as usize];
    let length = bytes.int_in_range(0..=60)?;
    let graph = graphs::graph(&mut Unstructured::new(bytes.bytes(length)?), servers)?;
    let mut followed = Followed::new(&graph, &quotas);
    while !bytes.is_empty() {
        // One beyond the last is new, and two beyond is an error.
        let user = bytes.int_in_range(0..=followed.rows.len() as u32 + 1)?;
        let servers = 0..=followed.quotas.len() as u32 + 1;
        let server = bytes.int_in_range(servers.clone())?;
        let own = followed.server_of.get(user as usize).copied();
        followed.apply(&match bytes.int_in_range(0..=9)? {
            degree @ ..=4 => {
                let row = (0..degree).map(|_| bytes.int_in_range(servers.clone()));
                Change::SetUser(user, row.collect::<Result<_>>()?)
            }
            5 => Change::AddEdge(user, server),
            6 => Change::RemoveEdge(user, server),
            7 => Change::RemoveEdge(user, own.unwrap_or(server)),
            8 => Change::SetQuota(server, *bytes.choose(&QUOTAS)?),
            _ => Change::ClearServer(server),
        });
    }
    Ok(())
}

// The only error is that the bytes ran out.
fuzz_target!(|input: &[u8]| {
    follow(&mut Unstructured::new(input)).ok();
});
