use std::io::Write;

use flate2::write::GzEncoder;
use zmatch_formats::{Column, Delimiter, Format, Options, read_graph};

use crate::support::{assert_read, options, read, shown};

const SHIFTS: &str = "ann: mon | bo: mon tue";

fn assert_shifts(texts: &[&str]) {
    assert_read(&options(), &texts.iter().map(|&text| (text, SHIFTS)).collect::<Vec<_>>());
}

#[test]
fn delimiters_line_ends_quotes_and_spaces() {
    assert_shifts(&[
        "ann,mon\nbo,mon\nbo,tue\n",
        "ann;mon\r\nbo;mon\r\nbo;tue",
        "ann\tmon\rbo\tmon\rbo\ttue\r",
        "ann|mon\nbo|mon\nbo|tue\n\x1a",
        "  ann   mon\nbo\tmon \n bo tue # a remark\n",
        "ann\tmon\nbo mon\nbo tue\n",
        "ann , mon \n\u{a0}bo,mon\n\u{feff}bo, tue\n",
        "ann,\tmon\nbo,\tmon\nbo,\ttue\n",
        "\"ann\", \"mon\"\n \"bo\" ,\"mon \"\nbo,tue\n",
        "\n\nann,mon,,\n,,,\nbo,mon,,\n \nbo,tue,,\n\n",
        ",,\n,ann,mon\n,bo,mon\n,bo,tue\n",
        "```csv\nann,mon\nbo,mon\nbo,tue\n```\n",
        "ann mon {'a': 1, 'b': 2}\nbo mon {'a': 1, 'b': 2}\nbo tue {'a': 1, 'b': 2}\n",
        "sep=;\nann;mon\nbo;mon\nbo;tue\n",
        "ann;mon;1,5\nbo;mon;2,5\nbo;tue;0,5\n",
        "ann mon {}\nbo mon {'weight': 3}\nbo tue {}\n",
        "ann,mon\nbo,mon\nann,mon\nbo,tue\nbo,mon\n",
    ]);
}

#[test]
fn headers_titles_and_comments() {
    let body = "ann,mon\nbo,mon\nbo,tue\n";
    let tops = [
        "user,server\n",
        "Student ID,Course_Name\n",
        "who,Wochentag\n",
        "Shift plan\n\nuser,server\n",
        "Shift plan 2026,\n,\nperson,day\n",
        "Plan, spring, draft\nperson,day\n",
        "Students, courses\nuser,server\n",
        "Shift plan\n",
        "# made by hand, on Monday\n% \"more\n#tight\n",
        "#user,server\n",
    ];
    let texts = tops.map(|top| format!("{top}{body}"));
    assert_shifts(&texts.each_ref().map(String::as_str));
    assert_shifts(&[
        "user,server\nann,mon\n# a comment, with a comma\nbo,mon\nuser,server\nbo,tue\n",
        "alpha,beta,gamma\nann,mon,1\nbo,mon,2\nbo,tue,0\n",
        "server,note,user\nmon,,ann\nmon,late,bo\ntue,,bo\n",
        ",student,course\n0,ann,mon\n1,bo,mon\n2,bo,tue\n",
        ",0,1\n0,ann,mon\n1,bo,mon\n2,bo,tue\n",
        "0,1\nann,mon\nbo,mon\nbo,tue\n",
        "id,day,room\nann,mon,A\nbo,mon,A\nbo,tue,B\n",
        "\"p\" \"q\"\n\"1\" \"ann\" \"mon\"\n\"2\" \"bo\" \"mon\"\n\"3\" \"bo\" \"tue\"\n",
        "id,student,course\n0,ann,mon\n1,bo,mon\n2,bo,tue\n",
        "The shift plan\nuser server\nann mon\nbo mon\nbo tue\n",
        "user id\tserver id\nann\tmon\nbo\tmon\nbo\ttue\n",
    ]);
    assert_read(
        &options(),
        &[
            ("u,v\n1,2\n", "1: 2"),
            (",u,v\n0,1,2\n1,2,2\n2,3,1\n", "1: 2 | 2: 2 | 3: 1"),
            ("\"from\" \"to\"\n\"1\" 10 20\n\"2\" 11 20\n", "10: 20 | 11: 20"),
            ("Doctor,Day\nNurse,Night\nDoctor,Night\n", "Doctor: Day Night | Nurse: Night"),
            ("alice,web\nbob,db\nuser,host\n", "alice: web | bob: db | user: host"),
            ("My graph, drawn by hand\n1 2\n1 3\n2 3\n", "1: 2 3 | 2: 3"),
            ("#FromNodeId\tToNodeId\n0\t0\n0\t1\n1\t1\n", "0: 0 1 | 1: 1"),
            ("foo,bar\nu1,s1\nu2,s1\nu3,s2\n", "u1: s1 | u2: s1 | u3: s2"),
            (
                "foo,bar\na,k\nb,k\nc,k\nd,k\na,l\nb,l\nc,l\nd,l\n",
                "a: k l | b: k l | c: k l | d: k l",
            ),
            ("user1,server1\nuser2,server2\n", "user1: server1 | user2: server2"),
            ("ann,mon\nbo,101\n", "ann: mon | bo: 101"),
            ("user,server\n", ""),
        ],
    );
}

#[test]
fn labels_stay_what_they_are() {
    assert_read(
        &options(),
        &[
            ("007,1\n7,1.0\n", "007: 1 | 7: 1.0"),
            ("a,a\na,b\nb,a\n", "a: a b | b: a"),
            ("4294967297 1\n1 18446744073709551617\n", "4294967297: 1 | 1: 18446744073709551617"),
            ("\"Smith, Ann\",mon\n\"6\"\" \r\npipe\",mon\n", "Smith, Ann: mon | 6\" \r\npipe: mon"),
            ("Smith, Ann;mon\nLee, Bo;mon\n", "Smith, Ann: mon | Lee, Bo: mon"),
            ("Smith, Ann\tmon\nLee, Bo\tmon\n", "Smith, Ann: mon | Lee, Bo: mon"),
            ("Ann Smith,room 1\nBo Lee,room 1\n", "Ann Smith: room 1 | Bo Lee: room 1"),
            ("\"Ann Smith\" mon\nbo mon\n", "Ann Smith: mon | bo: mon"),
            ("\"Big\" Al,mon\nO'Neil,mon\n", "\"Big\" Al: mon | O'Neil: mon"),
            ("#1,mon\n#2,mon\n", "#1: mon | #2: mon"),
            ("ann,#1\n\"#2\",#1\n", "ann: #1 | #2: #1"),
            ("[a],mon\n{b},mon\n", "[a]: mon | {b}: mon"),
            ("1 2 0,5\n2 2 1,5\n", "1: 2 | 2: 2"),
            ("1 2\n1 3 0.5\n", "1: 2 3"),
        ],
    );
}

#[test]
fn a_row_without_a_server_is_a_user_without_options() {
    assert_read(
        &options(),
        &[
            ("cy,\nann,mon\n", "cy: | ann: mon"),
            ("user,server\ncy,\nann,mon\ndi\n", "cy: | ann: mon | di:"),
            ("user,server\ncy,\ndi,\n", "cy: | di:"),
            ("user\tserver\nann\tmon\ncy\ndi\ned\nfay\n", "ann: mon | cy: | di: | ed: | fay:"),
            ("cy\t\nann\tmon\n", "cy: | ann: mon"),
            ("3\n1 2\n", "3: | 1: 2"),
        ],
    );
}

#[test]
fn konect_files_are_held_to_their_counts() {
    assert_read(
        &options(),
        &[
            ("% bip unweighted\n% 3 2 2\n1 1 \n1 2 \n2 1 \n", "1: 1 2 | 2: 1"),
            ("% bip positive\n% 2 3 1\n3\t1\t1\t99\n1 1 1 99\n", "3: 1 | 1: 1 | 2:"),
            ("% bip unweighted\n1 1 1\n", "1: 1"),
            ("% sym unweighted\n1 2\n", "2: 1 | 1: 2"),
            ("% bip unweighted\n% 3 2 2\n1 1\n1 2\n", "error: line 4: the file has 2 edges"),
            ("% bip unweighted\n% 2 2 2\n1 1\n2", "error: line 4: the row has no server"),
            ("% bip unweighted\n% 1 900000000 2\n1 1\n", "1: 1"),
            ("% bip unweighted\n% 1 9000000000 2\n1 1\n", "error: line 2: the size is beyond"),
        ],
    );
}

#[test]
fn what_is_ambiguous_or_damaged_is_refused_with_its_line() {
    assert_read(
        &options(),
        &[
            ("", "error: the file has no rows"),
            ("ann\nbo\n", "error: line 1: no row has both a user and a server"),
            ("ann,mon\nSmith, Bo,mon\n", "error: line 2: the row has more than 2 cells"),
            ("ann mon\nBo Lee 101\n", "error: line 2: the row has more than 2 cells"),
            ("user,server\r\nann,mon\r\n,tue\r\n", "error: line 3: the row has no user"),
            ("ann,mon\n\"b\no\",mon\n\"cy,mon\n", "error: line 4: a quote opens here"),
            ("ann,mon\n\"bo,mon\n\"cy\",mon\n", "error: line 2: a quote opens here"),
            ("ann,mon\n#bo,mon\n", "error: line 2: this could be a comment, or a label"),
            ("a,b;c\nd,e;f\n", "error: line 1: both semicolons and commas"),
            ("3 3 2\n1 1 7\n2 3 7\n", "error: line 1: this could be an edge, or the size"),
            ("PK\x03\x04", "error: the workbook is damaged"),
            ("ann,mon\nbo,mon\ncy,mon\0\0\n", "error: the file is not text"),
        ],
    );
}

#[test]
fn options_overrule_detection() {
    let with = |change: fn(&mut Options), text: &str, expected: &str| {
        let mut options = options();
        change(&mut options);
        assert_read(&options, &[(text, expected)]);
    };
    with(|o| o.header = Some(false), "user,server\na,b\n", "user: server | a: b");
    with(|o| o.header = Some(true), "a,b\na,c\n", "a: c");
    with(|o| o.skip = 2, "a,\"b\nc,d\ne,f\n", "e: f");
    with(|o| o.delimiter = Some(Delimiter::Byte(b';')), "a,b;c\nd,e;f\n", "a,b: c | d,e: f");
    with(|o| o.comments = Some(true), "ann,mon\n#bo,mon\n", "ann: mon");
    with(|o| o.comments = Some(false), "ann,mon\n# bo,mon\n", "ann: mon | # bo: mon");
    with(|o| o.keep_spaces = true, "a,b\n\" a\",b \n", "a: b |  a: b ");
    with(|o| o.transpose = true, "ann,mon\nbo,mon\ncy,\n", "mon: ann bo");
    with(|o| o.format = Some(Format::Edges), "3 3 2\n1 1\n2 3\n", "3: 3 | 1: 1 | 2: 3");
    with(|o| o.columns = Some([2, 0].map(Column::Place)), "a,b,c\na,d,e,f\n", "c: a | e: a");
    with(|o| o.columns = Some([0, 5].map(Column::Place)), "a,b\n", "error: line 1: --columns");
    let named: fn(&mut Options) =
        |o| o.columns = Some(["Q", "p"].map(|name| Column::Name(name.into())));
    with(named, "A title, and more\np,o,q\n1,2,3\n", "3: 1");
    with(named, "p,o\n1,2\n", "error: line 1: there is no column \"Q\"");
    with(|o| o.encoding = Some("klingon".into()), "a,b\n", "error: there is no encoding");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn encodings_and_gzip() {
    let clean = "Zoë,café\nŠárka,€\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let marked = format!("\u{feff}{clean}");
    let windows = b"Zo\xeb,caf\xe9\n\x8a\xe1rka,\x80\n";
    for (case, bytes) in [
        marked.clone().into(),
        windows.to_vec(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip(&windows[..5]), gzip(&windows[5..]), vec![0; 500]].concat(),
    ]
    .iter()
    .enumerate()
    {
        assert_eq!(shown(read(bytes)), "Zoë: café | Šárka: €", "case {case}");
    }
    assert!(read(windows).unwrap().notes.iter().any(|note| note.contains("as Windows-1252")));
    let mixed = [clean.as_bytes(), windows].concat();
    assert!(shown(read(mixed)).starts_with("error: line 3: it is not UTF-8, though"));
    let named = |name: &str| Options { encoding: Some(name.into()), ..options() };
    assert_eq!(shown(read_graph(&b"\xb3,b\n"[..], &named("windows-1250"))), "ł: b");
    assert!(shown(read_graph(&windows[..], &named("utf-8"))).starts_with("error: line 1"));
    let whole = gzip(clean.as_bytes());
    assert!(shown(read(&whole[..whole.len() - 3])).contains("damaged or cut short"));
}

#[test]
fn the_notes_say_what_was_detected_and_what_was_guessed() {
    let notes = |text| read(text).unwrap().notes.join("\n");
    assert_eq!(
        notes("# c\nPlan\nfrom;to;n\na;b;1\na;b;2\nc;;\n"),
        "a list of edges (UTF-8, semicolons, a title on line 2, a header on line 3, comment lines: 1); \
         users from \"from\", servers from \"to\"\n\
         a row with no server, as on line 6, is a user with no options\n\
         a repeated edge counts once; the file has 1"
    );
    assert!(notes("foo,bar\nann,mon\n").contains("line 1, \"foo, bar\", is read as data"));
    assert!(notes("who,bar\nann,mon\n").contains("is read as a header"));
    assert!(notes("Ann,Gym\nBo,101\nCy,102\n").contains("is read as a header"));
    assert!(notes("user,server\nbo,NA\n").contains("\"NA\" on line 2 is read as a server"));
    assert!(notes("a,b,c\nx,,x\n,,\n,x,\n").contains("line 3 has no cells"));
    assert!(
        notes("a,Mon\nb,mon\n")
            .contains("\"Mon\" and \"mon\" look alike, but are different servers")
    );
    assert!(notes("Zo\u{eb},a\nZoe\u{308},a\n").contains("look alike, but are different users"));
    assert!(notes("cy\nann,mon\n").contains("is read as a title"));
}

#[test]
fn an_endless_file_is_refused_at_the_memory_limit() {
    let options = Options { memory_limit: 1e6, ..options() };
    assert!(shown(read_graph(std::io::repeat(b'a'), &options)).contains("text is longer than"));
    let many: String = (0..30_000).map(|user| format!("{user},1\n")).collect();
    assert!(shown(read_graph(many.as_bytes(), &options)).contains("the graph needs at least"));
}

#[test]
fn another_script_is_known_by_its_bytes() {
    for (encoding, text) in [
        (encoding_rs::GBK, "学生,课程\n张三,数学\n李四,物理\n王五,化学\n"),
        (encoding_rs::SHIFT_JIS, "学生,科目\nさとう,すうがく\nすずき,ぶつり\nたなか,かがく\n"),
        (
            encoding_rs::WINDOWS_1251,
            "студент,курс\nИванов,физика\nПетрова,химия\nСидоров,история\n",
        ),
    ] {
        let input = read(encoding.encode(text).0).unwrap();
        assert!(input.notes[0].contains(encoding.name()), "{:?}", input.notes);
        assert_eq!(shown(Ok(input)), shown(read(text)));
    }
}

#[test]
fn a_limit_is_named_as_the_cause() {
    assert!(shown(read("a,".repeat(1_000_001))).contains("more than the limit of 1000000 cells"));
    let endless = read_graph(std::io::repeat(b'\n'), &Options::default());
    assert!(shown(endless).contains("64 MiB of blank lines"));
}
