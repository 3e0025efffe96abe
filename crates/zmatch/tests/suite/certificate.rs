use proptest::prelude::*;
use zmatch::certificate::check_maximum;
use zmatch::{Quotas, UNSERVED};

use crate::support::oracles::brute_force;
use crate::support::{graph_of, problems, seeded};

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn some_set_proves_a_matching_exactly_when_it_is_maximum(
        (graph, quotas) in problems(6, 4),
        choices in prop::collection::vec(0..12usize, 6),
    ) {
        let graph = graph.view();
        let mut free = quotas.clone();
        let mut server_of = vec![UNSERVED; graph.users()];
        for (user, row) in graph.rows() {
            let choice = row.get(choices[user as usize] % (row.len() + 1));
            if let Some(&server) = choice.filter(|&&server| free[server as usize] > 0) {
                free[server as usize] -= 1;
                server_of[user as usize] = server;
            }
        }
        let proved = (0..1u32 << graph.servers()).any(|bits| {
            let set: Vec<_> = (0..graph.servers()).map(|server| bits >> server & 1 == 1).collect();
            check_maximum(graph, Quotas::PerServer(&quotas), &server_of, &set).is_ok()
        });
        let size = server_of.iter().filter(|&&server| server != UNSERVED).count() as u32;
        prop_assert_eq!(proved, size == brute_force(graph, &quotas));
    }
}

#[test]
fn the_checker_names_what_is_wrong() {
    let graph = graph_of(2, 2, [(0, 0), (1, 0), (1, 1)]);
    let check = |server_of: &[u32], set: &[bool]| {
        check_maximum(graph.view(), Quotas::Uniform(1), server_of, set)
    };
    assert_eq!(check(&[0, 1], &[false, false]), Ok(2));
    for (server_of, set, reason) in [
        (&[1, 0][..], &[false, false][..], "user 0 has no edge to server 1"),
        (&[0, 7], &[false, false], "user 1 has no edge to server 7"),
        (&[0, 0], &[false, false], "server 0 is over its quota"),
        (&[UNSERVED, 0], &[true, true], "serves 1 users, but the proof allows 2"),
        (&[0], &[false, false], "lists 1 of 2 users"),
        (&[0, 1], &[false], "marks 1 of 2 servers"),
    ] {
        let message = check(server_of, set).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}
