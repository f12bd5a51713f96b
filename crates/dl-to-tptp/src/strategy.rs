//! The options that suit each encoding, best first. The header names the first, and `dl-provers` tries them all.

use std::ops::Range;

use crate::Translation;

/// One way to call a prover.
#[derive(Clone, Debug)]
pub struct Strategy {
    /// Separated by blanks.
    pub options: &'static str,
    /// The major versions of the prover that take them.
    pub versions: Range<u32>,
    /// Its part of the time.
    pub share: u32,
}

/// The options for each range of versions.
type Variants = &'static [(Range<u32>, &'static str)];

const ANY: Range<u32> = 0..u32::MAX;

fn schedule(turns: &[(u32, Variants)]) -> Vec<Strategy> {
    let variants = turns.iter().flat_map(|&(share, variants)| variants.iter().map(move |variant| (share, variant)));
    variants.map(|(share, (versions, options))| Strategy { options, versions: versions.clone(), share }).collect()
}

/// Debian's build aborts in some automatic modes ("picosat: compiled without trace support"), so every list has a
/// plain one too.
pub fn e(asked: Translation, encoding: Translation) -> Vec<Strategy> {
    /// `--auto` without the axiom filter, which would make it give up on satisfiable problems.
    const AUTOMATIC: Variants = &[(0..3, "--satauto"), (3..u32::MAX, "--satauto-schedule")];
    /// Plain ordered resolution, shortest clause first. Rare predicates, such as the names of ⊓ and ⊔, go first.
    const ORDERED: Variants = &[(ANY, "-tKBO6 -wconstant -Ginvfreq -WNoSelection -H(1*Clauseweight(ConstPrio,1,1,1))")];
    /// Selecting a negative literal wherever there is one derives facts forwards, which suits Horn ontologies.
    const FORWARD: Variants = &[(
        ANY,
        "-tKBO6 -wconstant -Ginvfreq -WSelectMaxLComplexAvoidPosPred \
         -H(4*Clauseweight(ConstPrio,1,1,1),1*FIFOWeight(ConstPrio))",
    )];
    schedule(match (asked, encoding) {
        (_, Translation::Layered) => &[(1, ORDERED), (1, AUTOMATIC)],
        (Translation::Auto, _) => &[(1, FORWARD), (1, AUTOMATIC)],
        _ => &[(3, AUTOMATIC), (1, FORWARD)],
    })
}

/// Whichever strategy suits a problem mostly answers at once, so each has a short turn before any has a long one.
pub fn vampire(asked: Translation, encoding: Translation) -> Vec<Strategy> {
    /// Plain ordered resolution: selection 2 prefers the symbol that was read last, and this precedence makes it the
    /// greatest too. The layered translation lists its predicates for just this order.
    const ORDERED: Variants = &[(ANY, "--saturation_algorithm otter --selection 2 --symbol_precedence occurrence")];
    /// As for E.
    const FORWARD: Variants = &[(ANY, "--saturation_algorithm discount --selection 1")];
    /// Unlike the default algorithm, this never discards a clause for lack of time, so it can report a saturation.
    const GENERAL: Variants = &[(ANY, "--saturation_algorithm discount")];
    /// Saturation need not end on a satisfiable problem, where the finite model finder often does.
    const FINITE: Variants =
        &[(0..5, "--saturation_algorithm fmb"), (5..u32::MAX, "--saturation_algorithm fmb --sat_solver cadical")];
    schedule(match (asked, encoding) {
        (_, Translation::Layered) => &[(9, ORDERED), (1, FORWARD)],
        (Translation::Auto, _) => {
            &[(1, FORWARD), (1, FINITE), (1, ORDERED), (1, GENERAL), (9, FORWARD), (8, FINITE), (4, GENERAL)]
        }
        _ => &[(1, GENERAL), (1, FINITE), (1, FORWARD), (11, GENERAL), (6, FINITE)],
    })
}

/// Only the model finder can answer `sat` where there are quantifiers.
pub fn cvc5() -> Vec<Strategy> {
    schedule(&[(1, &[(ANY, "--finite-model-find")]), (1, &[(ANY, "--full-saturate-quant")])])
}

/// Its defaults solve the most. Their matching on terms can go on for ever where candidate models alone come to an end.
pub fn z3() -> Vec<Strategy> {
    schedule(&[(3, &[(ANY, "")]), (1, &[(ANY, "smt.ematching=false")])])
}
