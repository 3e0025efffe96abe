//! One binary for all tests, since each would compile and link the same generic code again.

mod forms;
mod generated;
mod headings;
mod json_and_quotas;
mod judge;
mod layouts;
mod lists;
mod matrix_market;
mod polls;
mod stages;
mod support;
mod tables;
mod weights;
mod workbooks;
