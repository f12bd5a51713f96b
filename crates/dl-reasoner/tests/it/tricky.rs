//! Small problems that Konclude, FaCT++ or this reasoner once got wrong. A new case is a file and a row of
//! `expected.csv`.

use std::fs::read_to_string;
use std::path::Path;

use dl_reasoner::{Optimisation, check};
use dl_syntax::{Verdict, krss_problem};

use crate::judge::options;

#[test]
fn every_case_is_right_with_each_optimisation_off() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tricky");
    let table = read_to_string(folder.join("expected.csv")).unwrap();
    assert_eq!(table.lines().count(), folder.read_dir().unwrap().count(), "a file has no row");
    for row in table.lines().skip(1) {
        let [file, expected, ..] = Vec::from_iter(row.split(','))[..] else { panic!("{row}") };
        let problem = krss_problem(&read_to_string(folder.join(file)).unwrap()).unwrap();
        for disabled in [&[][..]].into_iter().chain(Optimisation::ALL.chunks(1)) {
            let mut options = options(disabled);
            options.model = true;
            let outcome = check(&problem, &options).unwrap();
            assert_eq!(outcome.verdict, Ok(Verdict::from_answer(expected).unwrap()), "{file} without {disabled:?}");
            if let Some(Ok(model)) = outcome.model {
                assert_eq!(dl_check::verify(&problem, &model), Ok(()), "{file} without {disabled:?}");
            }
        }
    }
}
