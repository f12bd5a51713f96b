//! The input in other languages: for provers, and in other syntaxes.

use dl_owl::WriteOptions;
use dl_syntax::{Axiom, Concept, Diagnostic, Document, Format, Query, Source};

use crate::question::Posed;
use crate::{Error, Question, Reasoner, left_out, mona, tptp};

/// A syntax that [`Reasoner::convert`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// KRSS.
    Krss,
    /// OWL functional syntax.
    Ofn,
    /// OWL in Turtle.
    Ttl,
    /// OWL in RDF/XML.
    Rdf,
    /// InToHyLo, for one modal formula.
    InToHyLo,
}

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[Self::Krss, Self::Ofn, Self::Ttl, Self::Rdf, Self::InToHyLo];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Krss => "krss",
            Self::Ofn => "ofn",
            Self::Ttl => "ttl",
            Self::Rdf => "rdf",
            Self::InToHyLo => "intohylo",
        }
    }
}

/// If something was left out of the input, these refuse it, unless
/// [`Options::skip_unsupported`](crate::Options::skip_unsupported) is set.
impl Reasoner {
    /// A TPTP or SMT-LIB problem for first-order provers. Its header says what each of their verdicts means.
    pub fn to_tptp(&mut self, question: Question, options: &tptp::Options) -> Result<String, Error> {
        let mut posed = self.pose_whole(question)?;
        let (context, mut options) = (posed.call.context, options.clone());
        options.skipped += context.left_out.len();
        let output = dl_to_tptp::translate(posed.problem(), &options).map_err(Error::refusal)?;
        output.warnings.into_iter().for_each(|warning| context.warn(warning));
        Ok(output.text)
    }

    /// A MONA program, which is satisfiable exactly when a model witnesses the question.
    pub fn to_mona(&mut self, question: Question, options: &mona::Options) -> Result<String, Error> {
        let mut posed = self.pose_whole(question)?;
        let context = posed.call.context;
        let mut output = dl_to_mona::translate(posed.problem(), options).map_err(Error::refusal)?;
        output.warnings.into_iter().for_each(|warning| context.warn(warning));
        if let skipped @ 1.. = context.left_out.len() {
            let doubt = format!("what was skipped ({skipped} in all) could change the answer");
            let warning = format!("{doubt}, so an example that MONA finds means unknown");
            output.text.insert_str(0, &format!("# Warning: {warning}.\n"));
            context.warn(Diagnostic::new(warning));
        }
        Ok(output.text)
    }

    /// The input in another syntax, with the question. [`Question::Own`] stands for all of the input's queries.
    pub fn convert(&mut self, question: Question, syntax: Syntax) -> Result<String, Error> {
        let takes_all = question == Question::Own && syntax != Syntax::InToHyLo;
        let all = takes_all.then(|| self.queries.clone());
        let mut posed = self.pose_whole(if takes_all { Question::Stated(1) } else { question })?;
        let mut queries = all.unwrap_or_else(|| vec![(posed.query.clone(), posed.source)]);
        // A file without a query asks this anyway.
        if let [(Query::Consistent, _)] = queries[..] {
            queries.clear();
        }
        match syntax {
            Syntax::Krss => {
                let mut document = Document::default();
                (document.kb, document.queries) = (posed.kb().clone(), queries);
                dl_syntax::write_krss_document(&document)
            }
            Syntax::Ofn => to_owl(&posed, &queries, Format::Ofn),
            Syntax::Ttl => to_owl(&posed, &queries, Format::Ttl),
            Syntax::Rdf => to_owl(&posed, &queries, Format::Rdf),
            Syntax::InToHyLo => dl_syntax::write_intohylo(posed.problem()),
        }
        .map_err(Error::refusal)
    }

    fn pose_whole(&mut self, question: Question) -> Result<Posed<'_>, Error> {
        let options = &self.context.options;
        if !options.skip_unsupported {
            let predicate = format!("cannot be translated ({} goes on without)", options.spell("skip-unsupported"));
            left_out::refuse(&self.context, self.session.kb(), &predicate)?;
        }
        self.pose(question)
    }
}

/// OWL has no queries. A modal file has nothing else, so there each becomes a defined class.
fn to_owl(posed: &Posed, queries: &[(Query, Source)], format: Format) -> Result<String, Diagnostic> {
    let (context, kb) = (posed.call.context, posed.kb());
    let is_modal = matches!(context.format, Some(Format::Lwb | Format::InToHyLo));
    if !is_modal || queries.iter().any(|(query, _)| !matches!(query, Query::Satisfiable(_))) {
        if !queries.is_empty() {
            context.warn(Diagnostic::new("OWL has no queries, so only the axioms are written"));
        }
        return dl_owl::write_ontology(kb, format, &WriteOptions::default());
    }
    let mut kb = kb.clone();
    for formula in queries.iter().flat_map(|(query, _)| query.concepts()) {
        // No modal name has a hyphen.
        let name = kb.terms.classes.fresh("QUERY-");
        let name = kb.terms.add(Concept::Name(name));
        kb.add(Axiom::Equivalent([name, formula].into()));
    }
    context.note("OWL has no queries; the concept of query N is the class QUERY-N");
    dl_owl::write_ontology(&kb, format, &WriteOptions::default())
}
