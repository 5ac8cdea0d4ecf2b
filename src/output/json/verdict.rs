//! What the checker found.

use super::Heading;
use super::schedule::Quality;
use crate::output::Assessment;
use crate::{Status, Violation, ViolationKind};
use serde::{Serialize, Serializer};

/// The fields of [`Assessment::write_json`].
impl Serialize for Assessment<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let status = if self.proof().is_some() { Status::Optimal } else { Status::Feasible };
        let (finding, violations) = match self.verdict {
            Ok(schedule) => {
                (Finding::Feasible(schedule.with_shop(self.shop).quality(status, self.lower_bound)), &[][..])
            }
            Err(violations) => (Finding::Infeasible { status: "infeasible" }, &violations[..]),
        };
        let document =
            Document { heading: Heading::of(self.shop), feasible: self.verdict.is_ok(), finding, violations };
        document.serialize(serializer)
    }
}

/// Its `kind` and its `message`.
impl Serialize for Violation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ViolationRecord { kind: self.kind(), message: self.to_string() }.serialize(serializer)
    }
}

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    heading: Heading<'a>,
    feasible: bool,
    #[serde(flatten)]
    finding: Finding,
    violations: &'a [Violation],
}

#[derive(Serialize)]
#[serde(untagged)]
enum Finding {
    Feasible(Quality),
    Infeasible { status: &'static str },
}

#[derive(Serialize)]
struct ViolationRecord {
    kind: ViolationKind,
    message: String,
}
