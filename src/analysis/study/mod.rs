//! Many runs over many shops, kept in a file that survives being killed.
//!
//! ```
//! use flowshop::Method;
//! use flowshop::generate::Design;
//! use flowshop::study::{Shops, Study};
//!
//! let shops = Shops::generated(vec![Design::new(10, &[2, 2, 2])], 5);
//! let results = Study::new(shops).methods(&[Method::Neh, Method::Spt]).run(&())?;
//! assert_eq!(results.runs().len(), 10);
//! # Ok::<(), flowshop::Error>(())
//! ```

mod journal;
mod merge;
mod paper;
mod plan;
mod plot;
mod results;
mod runner;
mod shops;
mod statistics;
mod summary;

pub use merge::Comparison;
pub use plan::Study;
pub use results::{Measurement, Results, Run};
pub use shops::Shops;
pub use summary::{Grouping, Reference, Summary};

use crate::Error;
use std::path::Path;

fn cannot_read(path: &Path, error: &std::io::Error) -> Error {
    Error::input(format!("cannot read: {error}"))
        .with_place(place(path))
        .with_help("check the name and its permissions")
}

fn place(path: &Path) -> String {
    crate::wording::printable(&path.display().to_string())
}
