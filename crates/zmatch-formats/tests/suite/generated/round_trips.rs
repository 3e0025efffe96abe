//! Files from independent writers are read back, and damaged ones never panic.

use proptest::prelude::*;
use zmatch_formats::{Format, Options, Side, WantedWeights, read_graph, read_quotas};

use crate::support::{options, read, rows, seeded};

type Rows = Vec<(String, Vec<String>)>;

/// Awkward labels. The digits keep them apart, and from being a heading or a mark.
fn graphs() -> impl Strategy<Value = Rows> {
    let labels = |count| {
        let text = "[a-c,;\"'|#%=é😀\\[{]([a-c,;\"'|# \t\r\né]{0,4})";
        prop::collection::vec(text, count).prop_map(|texts| {
            texts
                .iter()
                .enumerate()
                .map(|(index, text)| format!("{text}{}", index + 2))
                .collect::<Vec<_>>()
        })
    };
    (labels(1..8), labels(2..6), any::<u64>()).prop_map(|(users, servers, bits)| {
        let row = |user: usize| {
            let places =
                (0..servers.len()).filter(move |server| (bits | 1) >> (8 * user + server) & 1 == 1);
            places.map(|server| servers[server].clone()).collect()
        };
        users.into_iter().enumerate().map(|(user, label)| (label, row(user))).collect()
    })
}

#[derive(Debug, Clone, Copy)]
struct Style {
    delimiter: u8,
    line_end: csv::Terminator,
    is_table: bool,
}

fn styles() -> impl Strategy<Value = Style> {
    use csv::Terminator::{Any, CRLF};
    let line_ends = prop::sample::select(vec![CRLF, Any(b'\n'), Any(b'\r')]);
    (prop::sample::select(b",;\t".to_vec()), line_ends, any::<bool>())
        .prop_map(|(delimiter, line_end, is_table)| Style { delimiter, line_end, is_table })
}

fn as_csv(graph: &Rows, style: Style) -> Vec<u8> {
    let mut writer =
        (csv::WriterBuilder::new().delimiter(style.delimiter).terminator(style.line_end))
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(Vec::new());
    if style.is_table {
        let mut servers: Vec<_> = graph.iter().flat_map(|(_, row)| row).collect();
        servers.sort_by_key(|label| label.chars().last());
        servers.dedup();
        writer
            .write_record(std::iter::once("").chain(servers.iter().map(|its| its.as_str())))
            .unwrap();
        for (user, row) in graph {
            let marks = servers.iter().map(|&its| if row.contains(its) { "1" } else { "0" });
            writer.write_record(std::iter::once(user.as_str()).chain(marks)).unwrap();
        }
    } else {
        writer.write_record(["user", "server"]).unwrap();
        for (user, row) in graph {
            for server in row.iter().map(String::as_str).chain(row.is_empty().then_some("")) {
                writer.write_record([user, server]).unwrap();
            }
        }
    }
    writer.into_inner().unwrap()
}

/// Neither reader panics, in any format.
fn read_in_every_way(file: &[u8]) {
    use Format::*;
    for format in [None, Some(MatrixMarket), Some(Edges), Some(Table), Some(Json)] {
        for weights in [WantedWeights::IfAny, WantedWeights::Always] {
            let Ok(input) = read_graph(file, &Options { format, weights, ..options() }) else {
                continue;
            };
            assert_eq!(rows(&input).len(), input.graph.view().users());
            if let Some(Ok(weights)) = input.weights.and_then(|its| its.values) {
                assert_eq!(weights.lowest.len(), input.graph.view().edges());
            }
        }
    }
    if let Ok(list) = read_quotas(file, Side::Servers, &options()) {
        assert_eq!(list.quotas.values.len(), list.quotas.names.ends.len());
    }
}

#[test]
fn many_labels_keep_their_order_and_their_edges() {
    let (users, servers) = (5003, 1009);
    let line = |row: usize| format!("u{},s{}\n", row % users, row % servers);
    let found = rows(&read((0..3 * users).map(line).collect::<String>()).unwrap());
    let row = |user| (0..3).map(|turn| format!("s{}", (user + turn * users) % servers)).collect();
    assert_eq!(found, (0..users).map(|user| (format!("u{user}"), row(user))).collect::<Rows>());
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn csv_is_read_back(graph in graphs(), style in styles()) {
        prop_assert_eq!(rows(&read(as_csv(&graph, style))?), graph);
    }

    #[test]
    fn json_is_read_back(graph in graphs()) {
        prop_assert_eq!(rows(&read(serde_json::to_vec_pretty(&graph)?)?), graph);
    }

    #[test]
    fn damaged_files_never_panic(
        graph in graphs(), style in styles(), as_json: bool,
        damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let mut file = if as_json { serde_json::to_vec(&graph)? } else { as_csv(&graph, style) };
        read_in_every_way(&file[..damage[0].0.index(file.len())]);
        for (place, byte) in damage {
            *place.get_mut(&mut file) = byte;
        }
        read_in_every_way(&file);
    }

    #[test]
    fn jumbles_of_syntax_never_panic(text in "[01xa,,;\t \n\n\r\"#%é\\[\\]{}:]{0,40}") {
        read_in_every_way(text.as_bytes());
    }
}
