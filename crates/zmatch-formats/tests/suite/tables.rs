use zmatch_formats::{Format, Options};

use crate::support::{assert_read, options};

#[test]
fn tables_as_spreadsheets_export_them() {
    let texts = [
        ",mon,tue\nann,1,0\nbo,1,1\ncy,0,0\n",
        "name;mon;tue\r\nann;x;\r\nbo;X; x\r\ncy;;\r\n",
        "Plan 2026,,\n,,\nWer,mon,tue\nann,yes,no\n,,\nbo,TRUE,✓\ncy,-,\n",
        "name,mon,tue\nann,1E+00,0E+00\nbo,1.00,1.00\ncy,0.00,0\n",
        ",name,mon,tue\n0,ann,1,0\n1,bo,1,1\n2,cy,0,0\n",
        "ID,Name,mon,tue\n17,ann,x,\n4,bo,x,x\n9,cy,,\n",
        "\"\",\"mon\",\"tue\"\n\"ann\",1,NA\n\"bo\",1,1\n\"cy\",NA,NA\n",
        "Exported,2026-01-05,\nName,mon,tue\nann,x,\nbo,x,x\ncy,,\n",
        "Plan\nname\tmon\ttue\nann\tx\nbo\tx\tx\ncy\n",
        ",,,,\n,name,mon,tue,\n,ann,1.0,0.0,\n,bo,1.0,1.0,\n,cy,,,\n",
        "\"mon\" \"tue\"\n\"ann\" 1 0\n\"bo\" 1 1\n\"cy\" 0 0\n",
    ];
    assert_read(&options(), &texts.map(|text| (text, "ann: mon | bo: mon tue | cy:")));
    assert_read(
        &options(),
        &[
            (",0,1\nann,1,0\nbo,0,1\n", "ann: 0 | bo: 1"),
            (",0,1,2\n0,1,0,0\n1,0,1,1\n2,0,0,1\n", "0: 0 | 1: 1 2 | 2: 2"),
            ("name,101,102\nann,1,0\nbo,0,1\n", "ann: 101 | bo: 102"),
            ("Name,Day,Night\nann,x,\nbo,,x\n", "ann: Day | bo: Night"),
            ("Name,X,Y\nann,1,0\nbo,0,1\n", "ann: X | bo: Y"),
            ("Name,0,1\nann,1,0\nbo,0,1\n", "ann: 0 | bo: 1"),
            (",0,1\n0,1,0\n1,0,1\n", "0: 0 | 1: 1"),
            ("Day,Night,Weekend\n1,0,1\n0,1,0\n", "1: Day Weekend | 2: Night"),
            ("1.0e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n", "1: 1 3 | 2: 2"),
            ("a,b,c\n1,0,0\n1,1,0\n", "1: a | 2: a b"),
            ("ann,1,0,0\nbo,0,1,1\n", "ann: 1 | bo: 2 3"),
            ("cy,,,\nann,x,,\nbo,,x,x\n", "cy: | ann: 1 | bo: 2 3"),
            ("1 0 0\n0 1 1\n0 0 0\n", "1: 1 | 2: 2 3 | 3:"),
            ("name,mon\nann,x\nbo,\n", "ann: mon | bo:"),
            (",mon\nann,1\nbo,0\n", "ann: mon | bo:"),
        ],
    );
}

#[test]
fn lists_that_look_a_little_like_tables_are_lists() {
    assert_read(
        &options(),
        &[
            ("user,server,weight\nann,1,1\nbo,0,1\n", "ann: 1 | bo: 0"),
            ("ann,1,1\nann,0,1\nbo,0,1\n", "ann: 1 0 | bo: 0"),
            ("student,course,rank\nann,1,1\nbo,0,1\n", "ann: 1 | bo: 0"),
            ("student,course,term\nann,1,2\nbo,1,2\ncy,2,1\n", "ann: 1 | bo: 1 | cy: 2"),
            ("1 0 {}\n1 1 {}\n2 1 {}\n3 0 {}\n", "1: 0 1 | 2: 1 | 3: 0"),
            ("0 0\n0 1\n1 1\n", "0: 0 1 | 1: 1"),
            ("a,x\nb,y\nb,x\n", "a: x | b: y x"),
            ("a,p\nb,x\nc,y\n", "a: p | b: x | c: y"),
            ("1 1 1 1\n2 1 1 1\n2 2 1 1\n", "1: 1 | 2: 1 2"),
            ("1 1 1 1\n2 1 1 1\n2 0 1 1\n", "1: 1 | 2: 1 0"),
        ],
    );
}

#[test]
fn faults_in_a_table_do_not_turn_it_into_a_list() {
    assert_read(
        &options(),
        &[
            ("name,mon,tue\nann,x,later\nbo,x,x\n", "error: line 2: \"later\" is not known as"),
            (",mon,tue\nann,2,3\nbo,3,2\n", "error: line 1: this is a table of numbers"),
            ("name,mon,tue\nann,1,0\nann,1,1\n", "error: line 3: \"ann\" stands twice"),
            ("name,mon,mon\nann,1,0\n", "error: line 1: \"mon\" stands twice"),
            (
                "name,mon,tue\nann,1,0\nbo,1,0\ncy,1,0,1\n",
                "error: line 4: column 4 has a mark, but no",
            ),
            ("name,mon,tue\nann,1,0\n,1,1\n", "error: line 3: the row has no user"),
            ("ann,1,1\nbo,0,1\n", "error: line 1: this could be a table"),
        ],
    );
    let table = Options { format: Some(Format::Table), ..options() };
    assert_read(&table, &[(",mon,tue\nann,2,0\nbo,0.5,3\n", "ann: mon | bo: mon tue")]);
}
