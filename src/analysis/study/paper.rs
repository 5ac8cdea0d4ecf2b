//! The experiment of Babayan and He (2004), and their results beside ours.

use super::statistics::mean;
use super::summary::{Row, fixed};
use super::{Grouping, Reference, Results};
use crate::analysis::generate::{Design, Load};
use crate::error::{Setting, message};
use crate::plain_text::table;
use crate::wording::printable;
use crate::{Error, Method, Result};

const LOADS: [Load; 3] = [Load::Balanced, Load::Light1, Load::Light2];
const COMPARATORS: [Method; 4] = [Method::Sp1H1, Method::Sp2H1, Method::Sp2H2, Method::TsCj];

/// The agents' mean makespan, the mean bound, the agents' ratio, and the best and worst ratio of Soewandi and
/// Elmaghraby's heuristics (three of which we could not read).
type Published = (f64, f64, f64, f64, Option<f64>);

/// Tables 1 to 3 of A. Babayan and D. He, "Solving the n-job 3-stage flexible flowshop scheduling problem using an
/// agent-based approach" (2004), in the order of [`LOADS`] and [`sizes`].
const TABLES: [[Published; 16]; 3] = [
    [
        (987.56, 856.24, 1.15, 1.20, Some(1.73)),
        (915.92, 835.44, 1.10, 1.16, Some(1.54)),
        (960.32, 850.20, 1.13, 1.14, Some(1.66)),
        (849.48, 812.76, 1.05, 1.10, Some(1.52)),
        (970.20, 819.52, 1.18, 1.16, Some(1.55)),
        (862.92, 762.74, 1.13, 1.17, Some(1.54)),
        (931.76, 801.50, 1.16, 1.10, Some(1.53)),
        (704.16, 583.71, 1.21, 1.27, Some(1.72)),
        (1543.36, 1377.10, 1.12, 1.22, None),
        (1441.24, 1337.90, 1.08, 1.16, Some(1.57)),
        (1479.56, 1365.96, 1.08, 1.13, Some(1.74)),
        (1344.24, 1310.44, 1.03, 1.06, Some(1.57)),
        (1501.16, 1331.82, 1.13, 1.15, Some(1.57)),
        (1370.76, 1263.54, 1.08, 1.17, Some(1.58)),
        (1449.36, 1296.88, 1.12, 1.05, Some(1.55)),
        (1071.24, 926.65, 1.16, 1.27, Some(1.77)),
    ],
    [
        (886.60, 823.68, 1.08, 1.02, Some(1.16)),
        (796.64, 764.23, 1.04, 1.03, Some(1.17)),
        (865.96, 782.66, 1.11, 1.01, Some(1.15)),
        (618.24, 554.33, 1.12, 1.04, Some(1.25)),
        (888.52, 823.68, 1.08, 1.01, Some(1.10)),
        (797.36, 764.22, 1.04, 1.02, Some(1.13)),
        (865.52, 782.66, 1.11, 1.01, Some(1.11)),
        (614.80, 553.87, 1.11, 1.02, Some(1.18)),
        (1394.76, 1336.92, 1.04, 1.02, None),
        (1299.16, 1275.98, 1.02, 1.02, Some(1.20)),
        (1356.12, 1269.96, 1.07, 1.01, Some(1.17)),
        (956.28, 894.947, 1.07, 1.04, Some(1.28)),
        (1397.40, 1336.92, 1.05, 1.01, Some(1.12)),
        (1299.44, 1275.98, 1.02, 1.02, Some(1.13)),
        (1356.24, 1269.96, 1.07, 1.01, Some(1.10)),
        (951.56, 894.613, 1.06, 1.02, Some(1.19)),
    ],
    [
        (890.96, 829.82, 1.07, 1.13, Some(1.68)),
        (813.44, 787.39, 1.03, 1.09, Some(1.48)),
        (891.60, 829.82, 1.07, 1.12, Some(1.68)),
        (812.64, 787.37, 1.03, 1.08, Some(1.49)),
        (848.40, 769.48, 1.10, 1.10, Some(1.52)),
        (619.56, 559.77, 1.11, 1.17, Some(1.72)),
        (848.60, 769.48, 1.10, 1.09, Some(1.52)),
        (613.36, 559.33, 1.10, 1.20, Some(1.73)),
        (1408.52, 1349.82, 1.04, 1.10, None),
        (1312.84, 1292.36, 1.02, 1.05, Some(1.49)),
        (1409.56, 1349.82, 1.04, 1.13, Some(1.70)),
        (1311.28, 1292.36, 1.01, 1.05, Some(1.49)),
        (1358.76, 1269.60, 1.07, 1.07, Some(1.54)),
        (966.56, 905.40, 1.07, 1.15, Some(1.74)),
        (1358.08, 1269.60, 1.07, 1.06, Some(1.56)),
        (1065.64, 905.04, 1.18, 1.16, Some(1.75)),
    ],
];

fn sizes() -> impl Iterator<Item = (usize, [usize; 3])> {
    [30, 50]
        .into_iter()
        .flat_map(|jobs| (0..8).map(move |bits| (jobs, [4, 2, 1].map(|bit| 2 + usize::from(bits & bit > 0)))))
}

pub(super) fn designs() -> Vec<Design> {
    LOADS
        .iter()
        .flat_map(|&load| sizes().map(move |(jobs, machines)| Design::new(jobs, &machines).load(load)))
        .collect()
}

impl Results {
    /// The paper's three tables, with the first variant of the agents and the paper's comparators beside them.
    pub fn paper_tables(&self) -> Result<String> {
        let summary = self.summary(Some(Grouping::Cell), Some(Reference::StageBound));
        let cells: Vec<String> = designs().iter().map(Design::to_string).collect();
        let is_agents = |row: &&Row| row.variant.split('/').next() == Some(Method::Agents.name());
        let agents = summary.rows.iter().filter(is_agents).find(|row| cells.contains(&row.group)).ok_or_else(|| {
            Error::input("the study has no run of the agents on the paper's design")
                .with_help(message!["run the agents in a study with ", Setting::Paper])
        })?;
        let mut text = format!(
            "Ours: {}, against the stage bound. Paper: Babayan and He (2004), on other instances and another bound.\n\
             Best and worst: of {}.\n",
            printable(&agents.variant),
            COMPARATORS.map(Method::name).join(", ")
        );
        for (index, cells) in cells.chunks(TABLES[0].len()).enumerate() {
            let line = |(cell, published): (&String, &Published)| {
                let rows: Vec<&Row> = summary.rows.iter().filter(|row| row.group == *cell).collect();
                figures(&rows, &agents.variant, *published)
            };
            let lines: Vec<_> = cells.iter().zip(&TABLES[index]).map(line).collect();
            text += &format!("\nTable {}: {}\n{}\n", index + 1, LOADS[index], layout(&lines));
        }
        Ok(text)
    }
}

/// Each column's title and decimal places, in the order of [`figures`].
const COLUMNS: [(&str, usize); 11] = [
    ("makespan", 1),
    ("paper", 1),
    ("bound", 1),
    ("paper", 1),
    ("ratio", 3),
    ("±", 3),
    ("paper", 2),
    ("best", 3),
    ("paper", 2),
    ("worst", 3),
    ("paper", 2),
];

type Figures = [Option<f64>; COLUMNS.len()];

fn figures(rows: &[&Row], agents: &str, (makespan, bound, ratio, best, worst): Published) -> Figures {
    let ours = rows.iter().find(|row| row.variant == agents);
    let our_ratio = ours.and_then(|row| row.ratio);
    let comparators = rows.iter().filter(|row| COMPARATORS.iter().any(|method| method.name() == row.variant));
    let ratios = comparators.filter_map(|row| Some(row.ratio?.mean));
    [
        ours.and_then(|row| row.makespan),
        Some(makespan),
        ours.and_then(|row| row.stage_bound),
        Some(bound),
        our_ratio.map(|ratio| ratio.mean),
        our_ratio.and_then(|ratio| ratio.margin),
        Some(ratio),
        ratios.clone().reduce(f64::min),
        Some(best),
        ratios.reduce(f64::max),
        worst,
    ]
}

fn layout(lines: &[Figures]) -> String {
    let header: Vec<&str> = ["jobs", "machines"].into_iter().chain(COLUMNS.map(|(title, _)| title)).collect();
    let row = |((jobs, [a, b, c]), figures): ((usize, [usize; 3]), &Figures)| {
        let figures = figures.iter().zip(COLUMNS).map(|(&figure, (_, places))| fixed(figure, places));
        [jobs.to_string(), format!("{a}-{b}-{c}")].into_iter().chain(figures).collect::<Vec<_>>()
    };
    let means = COLUMNS.iter().enumerate().map(|(column, &(title, places))| match title {
        "±" => String::new(),
        _ => fixed(mean(lines.iter().filter_map(|figures| figures[column])), if places > 1 { 3 } else { places }),
    });
    let last = ["mean".to_owned(), String::new()].into_iter().chain(means).collect();
    table(&header, sizes().zip(lines).map(row).chain([last]), 2..header.len())
}
