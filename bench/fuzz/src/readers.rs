//! No file makes a reader panic, every set of flags that it offers gives a graph, and every reading
//! gives its graph again.

#![no_main]

use std::io::{Cursor, Write};

use libfuzzer_sys::fuzz_target;
use zip::write::{SimpleFileOptions, ZipWriter};
use zmatch_formats::{
    Error, Format, Options, Side, WantedWeights, read_graph, read_quotas, read_table,
};

const XLSX_FRAME: [(&str, &str); 4] = [
    ("[Content_Types].xml", "<Types/>"),
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="r" Target="xl/workbook.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>"#,
    ),
    ("xl/workbook.xml", r#"<workbook><sheets><sheet name="a" r:id="r"/></sheets></workbook>"#),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="r" Target="worksheets/a.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/></Relationships>"#,
    ),
];
const ODS_FRAME: [(&str, &str); 2] = [
    ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
    ("META-INF/manifest.xml", "<manifest:manifest/>"),
];

/// A changed zip fails its checksum, so the sheet's XML is changed and then packed.
fn packed(frame: &[(&str, &str)], name: &str, sheet: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in
        frame.iter().map(|(name, text)| (*name, text.as_bytes())).chain([(name, sheet)])
    {
        zip.start_file(name, stored).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn check(file: &[u8], options: &Options) {
    match read_graph(file, options) {
        Ok(input) => {
            let graph = input.graph.view();
            for (labels, count) in input.labels.iter().zip([graph.users(), graph.servers()]) {
                assert!(labels.as_ref().is_none_or(|its| its.ends.len() == count));
            }
            let Options { weights, memory_limit, .. } = *options;
            let reading = Some(input.reading.clone().into());
            let again =
                read_graph(file, &Options { reading, weights, memory_limit, ..Options::default() })
                    .unwrap();
            assert_eq!(
                (again.graph.view().offsets(), again.graph.view().neighbours()),
                (graph.offsets(), graph.neighbours())
            );
            assert_eq!(again.labels, input.labels);
            if let Some(Ok(weights)) = input.weights.and_then(|its| its.values) {
                assert_eq!(weights.lowest.len(), graph.edges());
            }
        }
        Err(Error::Doubt(doubt)) => {
            for offer in doubt.offers.iter().filter(|offer| !offer.flags().contains("=?")) {
                assert!(read_graph(file, &offer.applied_to(options)).is_ok(), "{}", offer.flags());
            }
        }
        Err(_) => {}
    }
}

fuzz_target!(|bytes: &[u8]| {
    let file = match bytes {
        _ if bytes.starts_with(b"<worksheet") => packed(&XLSX_FRAME, "xl/worksheets/a.xml", bytes),
        _ if bytes.starts_with(b"<office:") => packed(&ODS_FRAME, "content.xml", bytes),
        _ => bytes.to_vec(),
    };
    let options = Options { memory_limit: 2e7, ..Options::default() };
    let format = [None, None, Some(Format::Table), Some(Format::Edges)][bytes.len() % 4];
    let weights =
        [WantedWeights::IfNamed, WantedWeights::Always, WantedWeights::Never][bytes.len() % 3];
    check(&file, &Options { format, weights, ..options.clone() });
    let with_rest = Options { keep_rest: true, ..options.clone() };
    let of_quotas = read_quotas(&file[..], Side::Groups, &with_rest).ok().and_then(|its| its.rest);
    let tables = [
        read_table(&file[..], &options).ok().map(|its| its.0),
        of_quotas,
        read_graph(&file[..], &with_rest).ok().and_then(|its| its.rest),
    ];
    for (labels, table) in
        tables.iter().enumerate().filter_map(|(labels, its)| Some((labels, its.as_ref()?)))
    {
        assert_eq!(table.cells.ends.len(), table.lines.len() * (labels + table.columns.len()));
    }
    if let Ok(list) = read_quotas(&file[..], Side::Servers, &options) {
        assert_eq!(list.quotas.values.len(), list.quotas.names.ends.len());
    }
});
