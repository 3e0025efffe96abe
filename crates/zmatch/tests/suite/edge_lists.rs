use zmatch::GraphBuf;

/// Those that are ordered by user take a shorter way than the others.
#[test]
fn every_short_list_of_edges_gives_its_rows() {
    const USERS: u32 = 4;
    const PAIRS: u32 = 2 * USERS;
    for length in 0..=5 {
        for code in 0..PAIRS.pow(length) {
            let pairs = (0..length).map(|place| code / PAIRS.pow(place) % PAIRS);
            let (users, servers): (Vec<_>, Vec<_>) = pairs.map(|pair| (pair / 2, pair % 2)).unzip();
            let mut rows = vec![Vec::new(); USERS as usize];
            for (&user, server) in users.iter().zip(&servers) {
                if !rows[user as usize].contains(server) {
                    rows[user as usize].push(*server);
                }
            }
            let graph = GraphBuf::from_edges(USERS as usize, 2, &users, &servers).unwrap();
            let built: Vec<_> = graph.view().rows().map(|(_, row)| row).collect();
            assert_eq!(built, rows, "{users:?} {servers:?}");
            let too_few = GraphBuf::from_edges(USERS as usize - 1, 2, &users, &servers);
            assert_eq!(too_few.is_err(), users.contains(&(USERS - 1)));
        }
    }
}
