//! Random wishes, and the sheets in which people bring them.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use rust_xlsxwriter::Workbook;

use super::Wishes;

const NAMES: [&str; 9] =
    ["Ann Lee", "Bo", "Zoë O'Neil", "Max", "Po, Jo", "李四", "di.7", "Will", "May"];
const SERVERS: [&[&str]; 4] = [
    &["Art", "Robotics II", "Stone Age", "Cost Accounting", "Öl"],
    &["Mon 9:00", "Mon 14:00", "Tue 9:00", "Wed 9:00", "Fri 8:30"],
    &["A", "B", "C", "D", "E"],
    &["s12", "s7", "s300", "s41", "s5"],
];

pub type Cells = Vec<Vec<String>>;

/// Each user's servers, from the first choice down.
#[derive(Debug, Clone)]
pub struct Case {
    pub servers: Vec<&'static str>,
    pub lists: Vec<(&'static str, Vec<&'static str>)>,
    /// Its bits choose what stands beside the wishes.
    pub style: u8,
}

pub fn cases() -> impl Strategy<Value = Case> {
    let sides =
        (subsequence(NAMES.to_vec(), 3..9).prop_shuffle(), select(SERVERS.to_vec()), 3..6usize);
    sides.prop_flat_map(|(users, servers, count)| {
        let servers = servers[..count].to_vec();
        let list = |least| subsequence(servers.clone(), least..=3).prop_shuffle();
        let lists = (list(2), prop::collection::vec(list(1), users.len() - 1));
        (lists, any::<u8>()).prop_map(move |((first, rest), style)| {
            let lists = users.iter().copied().zip([vec![first], rest].concat()).collect();
            Case { servers: servers.clone(), lists, style }
        })
    })
}

impl Case {
    pub fn has(&self, bit: u8) -> bool {
        self.style >> bit & 1 == 1
    }

    /// `rank` gets a choice's place from 0.
    pub fn wishes(&self, rank: impl Fn(usize) -> u32) -> Wishes {
        let row = |list: &[&str]| {
            list.iter().enumerate().map(|(place, its)| (its.to_string(), rank(place))).collect()
        };
        self.lists.iter().map(|(user, list)| (user.to_string(), row(list))).collect()
    }

    /// As a form exports it, with other columns around those of the wishes.
    pub fn form(&self, headings: Vec<String>, cells: impl Fn(&[&str]) -> Vec<String>) -> Cells {
        let row = |others: [String; 5], wishes: Vec<String>| {
            let [stamp, email, name, year, comment] = others;
            let before = [
                self.has(0).then_some(stamp),
                self.has(1).then_some(email),
                Some(name),
                self.has(2).then_some(year),
            ];
            before
                .into_iter()
                .flatten()
                .chain(wishes)
                .chain(self.has(3).then_some(comment))
                .collect()
        };
        let header = row(
            ["Timestamp", "Email Address", "Name", "Year", "Comments"].map(Into::into),
            headings,
        );
        let body = self.lists.iter().enumerate().map(|(index, (user, list))| {
            let comment = if index == 1 { "Thanks, all" } else { "" };
            let others = [
                format!("2026/09/01 9:{index:02}:00"),
                format!("p{index}@example.org"),
                user.to_string(),
                (index % 2 + 1).to_string(),
                comment.into(),
            ];
            row(others, cells(list))
        });
        std::iter::once(header).chain(body).collect()
    }

    /// `cell` gets a server's place in the user's list.
    pub fn grid(&self, cell: impl Fn(Option<usize>) -> String) -> Cells {
        let heading = |server: &&str| {
            if self.has(4) { format!("Your wishes [{server}]") } else { server.to_string() }
        };
        let cells = |list: &[&str]| {
            self.servers
                .iter()
                .map(|server| cell(list.iter().position(|its| its == server)))
                .collect()
        };
        self.form(self.servers.iter().map(heading).collect(), cells)
    }

    pub fn file(&self, rows: &Cells) -> Vec<u8> {
        let Some(&delimiter) = b",;\t".get(usize::from(self.style >> 6)) else {
            let mut workbook = Workbook::new();
            workbook.add_worksheet().write_row_matrix(0, 0, rows.clone()).unwrap();
            return workbook.save_to_buffer().unwrap();
        };
        let mut writer =
            csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        writer.into_inner().unwrap()
    }
}

pub fn sorted(mut wishes: Wishes) -> Wishes {
    wishes.iter_mut().for_each(|(_, row)| row.sort());
    wishes
}
