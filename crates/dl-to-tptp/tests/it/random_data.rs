//! Seeded random axioms about data, in functional syntax. Ranges are small and overlap, so that counting matters.

use fastrand::Rng;

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn literal(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => format!("\"{}\"^^xsd:boolean", pick(rng, &["true", "false", "1"])),
        1 => format!("\"{}\"^^xsd:string", pick(rng, &["", "1"])),
        2 => format!("\"{}.{}\"^^xsd:decimal", rng.u8(..3), pick(rng, &["0", "5"])),
        _ => format!("\"{}\"^^xsd:{}", rng.u8(..4), pick(rng, &["integer", "byte"])),
    }
}

fn range(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 7 } else { 10 }) {
        0 => pick(rng, &["rdfs:Literal", "xsd:integer", "xsd:decimal", "xsd:string", "xsd:positiveInteger"]).into(),
        1 => pick(rng, &["xsd:boolean", "DatatypeRestriction(xsd:string xsd:length \"0\"^^xsd:integer)"]).into(),
        2 | 3 => format!("DataOneOf({} {})", literal(rng), literal(rng)),
        4..7 => {
            let (datatype, least) = (pick(rng, &["integer", "integer", "decimal"]), rng.u8(..3));
            let [lower, upper] = [(); 2].map(|()| pick(rng, &["Inclusive", "Inclusive", "Exclusive"]));
            let most = least + rng.u8(..3);
            format!(
                "DatatypeRestriction(xsd:{datatype} xsd:min{lower} \"{least}\"^^xsd:integer \
                 xsd:max{upper} \"{most}\"^^xsd:integer)"
            )
        }
        7 => format!("DataComplementOf({})", range(rng, depth - 1)),
        8 => format!("DataUnionOf({} {})", range(rng, depth - 1), range(rng, depth - 1)),
        _ => format!("DataIntersectionOf({} {})", range(rng, depth - 1), range(rng, depth - 1)),
    }
}

fn restriction(rng: &mut Rng) -> String {
    let (property, range) = (pick(rng, &[":p", ":p", ":q"]), range(rng, 1));
    match rng.u8(..7) {
        0 | 1 => format!("DataSomeValuesFrom({property} {range})"),
        2 | 3 => format!("DataAllValuesFrom({property} {range})"),
        4 | 5 => format!("DataMinCardinality({} {property} {range})", rng.u8(2..4)),
        _ => format!("DataMaxCardinality({} {property} {range})", rng.u8(..3)),
    }
}

fn axiom(rng: &mut Rng) -> String {
    let property = pick(rng, &[":p", ":q"]);
    match rng.u8(..14) {
        0 => pick(rng, &["SubDataPropertyOf(:p :q)", "SubDataPropertyOf(:q :p)"]).into(),
        1 => "DisjointDataProperties(:p :q)".into(),
        2 => format!("FunctionalDataProperty({property})"),
        3 => format!("DataPropertyRange({property} {})", range(rng, 1)),
        4 | 5 => format!("DataPropertyAssertion({property} :a {})", literal(rng)),
        6 => format!("NegativeDataPropertyAssertion({property} :a {})", literal(rng)),
        7 => format!("SubClassOf({} {})", restriction(rng), restriction(rng)),
        _ => format!("ClassAssertion({} :a)", restriction(rng)),
    }
}

/// A few axioms, and for every third seed one more after `|=`.
pub fn axioms(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let axioms: Vec<_> = (0..rng.u8(2..6)).map(|_| axiom(&mut rng)).collect();
    // The reader keeps a repeated axiom only once, so the goal must be new.
    let goal = Some(axiom(&mut rng)).filter(|goal| seed % 3 == 2 && !axioms.contains(goal));
    let goal = goal.map_or(String::new(), |goal| format!(" |= {goal}"));
    axioms.join(" ") + &goal
}
