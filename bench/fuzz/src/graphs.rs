//! Graphs from bytes.

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use zmatch::GraphBuf;

/// Enough for several blocks of a round of pushes.
const MOST_USERS: u32 = 1200;

/// Rows, some of them repeated with a shift: a few bytes then make a long chain, or a crowd.
pub fn graph(bytes: &mut Unstructured, servers: u32) -> Result<GraphBuf> {
    let (mut edge_users, mut edge_servers, mut users) = (Vec::new(), Vec::new(), 0);
    while !bytes.is_empty() && users < MOST_USERS {
        let kind: u8 = bytes.arbitrary()?;
        let row: Vec<u32> =
            (0..kind % 12).map(|_| bytes.int_in_range(0..=servers - 1)).collect::<Result<_>>()?;
        let (copies, shift) = match kind {
            ..192 => (1, 0),
            _ => (bytes.int_in_range(2..=255)?, bytes.int_in_range(0..=servers - 1)?),
        };
        for copy in 0..copies {
            edge_users.extend(row.iter().map(|_| users));
            edge_servers.extend(row.iter().map(|server| (server + copy * shift) % servers));
            users += 1;
        }
    }
    Ok(GraphBuf::from_edges(users as usize, servers as usize, &edge_users, &edge_servers).unwrap())
}
