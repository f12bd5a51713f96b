//! The top-level forms of a KRSS file: axioms, declarations and queries.

use super::concept::CONSTRUCTORS;
use super::role::characteristic;
use super::{Kind, OPEN, Reader, Result, Token, keyword};
use crate::{Axiom, Characteristic, ConceptId, Query, Statement};

/// The main forms, for messages.
const FORMS: [&str; 16] = [
    "define-concept",
    "define-primitive-concept",
    "define-disjoint-primitive-concept",
    "implies",
    "equivalent",
    "disjoint",
    "define-primitive-role",
    "define-primitive-attribute",
    "implies-role",
    "instance",
    "related",
    "signature",
    "in-knowledge-base",
    "concept-satisfiable?",
    "concept-subsumes?",
    "individual-instance?",
];
const SECTIONS: [&str; 6] =
    [":atomic-concepts", ":roles", ":transitive-roles", ":features", ":attributes", ":individuals"];
/// Racer's commands that list things or compute ahead. They change no axiom and have no answer word.
const COMMANDS: &str = "concept-ancestors concept-descendants concept-parents concept-children concept-synonyms \
    concept-instances role-ancestors role-descendants role-parents role-children individual-types \
    individual-direct-types individual-fillers related-individuals all-atomic-concepts all-individuals all-roles \
    all-features all-transitive-roles taxonomy retrieve check-tbox-coherence classify-tbox realize-abox";

impl Reader<'_> {
    pub(super) fn forms(&mut self) -> Result<()> {
        loop {
            let token = self.lexer.next()?;
            if token.kind == Kind::End {
                break;
            }
            self.source = self.lexer.source(token.offset);
            if token.kind == OPEN {
                self.form()?;
            } else if self.queries.last().is_some_and(|(_, source)| source.line == self.source.line) {
                // Or else any line of prose would be a list of queries.
                return Err(self.lexer.expected("`(`", token));
            } else {
                let concept = self.concept_name(token, "`(` or a concept name")?;
                self.queries.push((Query::Satisfiable(concept), self.source));
            }
        }
        for (role, parent, source) in std::mem::take(&mut self.below_top) {
            let axiom = self.terms.roles.get(&parent).map(|parent| Axiom::SubRole(role, parent.into()));
            self.statements.extend(axiom.map(|axiom| Statement { axiom, source }));
        }
        for (_, (mut members, source)) in std::mem::take(&mut self.groups) {
            members.sort_unstable();
            members.dedup();
            if members.len() > 1 {
                self.statements.push(Statement { axiom: Axiom::Disjoint(members.into()), source });
            }
        }
        Ok(())
    }

    fn form(&mut self) -> Result<()> {
        let head = self.head("the name of a form, like `implies`")?;
        let word = keyword(head.text);
        if let Some(axiom) = self.axiom(&word)? {
            self.state(axiom);
        } else if let Some(query) = self.query(&word)? {
            self.queries.push((query, self.source));
        } else if !self.declaration(&word, head)? {
            let known = || [&FORMS[..], &CONSTRUCTORS].concat();
            let opened = self.open(head)?.ok_or_else(|| self.unknown("form", head, &known()))?;
            let concept = self.finish_concept(opened)?;
            self.queries.push((Query::Satisfiable(concept), self.source));
            return Ok(());
        }
        let token = self.lexer.next()?;
        if token.kind == Kind::Mark(b')') {
            return Ok(());
        }
        Err(self.lexer.expected(&format!("`)` to end the `{word}` of line {}", self.source.line), token))
    }

    /// The arguments of a form that is one axiom; `None` for any other form.
    fn axiom(&mut self, form: &str) -> Result<Option<Axiom>> {
        Ok(Some(match form {
            "implies" | "implies_c" => Axiom::SubClass(self.concept()?, self.concept()?),
            "define-concept" | "defconcept" => Axiom::Equivalent([self.defined_name()?, self.concept()?].into()),
            "equivalent" | "equal_c" => Axiom::Equivalent(self.several(Self::concept)?),
            "disjoint" | "disjoint_c" => Axiom::Disjoint(self.several(Self::concept)?),
            "implies-role" | "implies_r" => self.role_inclusion()?,
            "roles-equivalent" | "equal_r" => Axiom::EquivalentRoles(self.several(Self::role)?),
            "roles-disjoint" | "disjoint_r" => Axiom::DisjointRoles(self.several(Self::role)?),
            "inverse" => Axiom::InverseRoles(self.role()?, self.role()?),
            "domain" => Axiom::Domain(self.role()?, self.concept()?),
            "range" => Axiom::Range(self.role()?, self.concept()?),
            "instance" => Axiom::Instance(self.individual()?, self.concept()?),
            "related" => self.relation()?,
            "same-as" | "same" => Axiom::Same(self.several(Self::individual)?),
            "different-from" | "all-different" | "different" | "distinct" => {
                Axiom::Different(self.several(Self::individual)?)
            }
            _ => match characteristic(form) {
                Some(characteristic) => Axiom::Characteristic(characteristic, self.role()?),
                None => return Ok(None),
            },
        }))
    }

    fn query(&mut self, form: &str) -> Result<Option<Query>> {
        let goal = match form {
            "concept-satisfiable?" => return Ok(Some(Query::Satisfiable(self.concept()?))),
            "concept-subsumes?" => return Ok(Some(Query::Subsumed { sup: self.concept()?, sub: self.concept()? })),
            "abox-consistent?" => return Ok(Some(Query::Consistent)),
            "concept-equivalent?" => Axiom::Equivalent([self.concept()?, self.concept()?].into()),
            "concept-disjoint?" => Axiom::Disjoint([self.concept()?, self.concept()?].into()),
            "role-subsumes?" => self.role().and_then(|sup| Ok(Axiom::SubRole(self.role()?, sup)))?,
            "individual-instance?" => Axiom::Instance(self.individual()?, self.concept()?),
            "individuals-related?" => self.relation()?,
            _ => return Ok(None),
        };
        Ok(Some(Query::Entailed(vec![Statement { axiom: goal, source: self.source }])))
    }

    /// The arguments of a form that states any number of axioms; false for any other form.
    fn declaration(&mut self, form: &str, head: Token<'_>) -> Result<bool> {
        match form {
            "define-primitive-concept" | "defprimconcept" => self.defined_name().and_then(|name| self.told(name))?,
            "define-disjoint-primitive-concept" => {
                let name = self.defined_name()?;
                for group in self.list(|reader| reader.next_name("a group").map(|()| reader.name.clone()))? {
                    self.groups.entry(group).or_insert((Vec::new(), self.source)).0.push(name);
                }
                self.told(name)?;
            }
            "define-primitive-role" | "defprimrole" => self.primitive_role(false)?,
            "define-primitive-attribute" | "defprimattribute" => self.primitive_role(true)?,
            "define-role" | "define-attribute" => {
                let (role, definition) = (self.role_name()?, self.role()?);
                self.state(Axiom::EquivalentRoles([role, definition].into()));
                if form == "define-attribute" {
                    self.state(Axiom::Characteristic(Characteristic::Functional, role));
                }
                self.role_options(role)?;
            }
            "define-concrete-domain-attribute" => self.attribute_definition()?,
            "define-individual" | "defindividual" => drop(self.individual()?),
            "signature" => self.signature()?,
            "set-unique-name-assumption" => self.unique_names &= self.boolean()?,
            "in-knowledge-base" | "in-tbox" | "full-reset" if !self.statements.is_empty() => {
                let message = format!("`{form}` would start a second knowledge base; a file may hold only one");
                return Err(self.lexer.error(head.offset, message));
            }
            "in-abox" if self.statements.iter().rev().any(|statement| statement.axiom.is_assertion()) => {
                return Err(self
                    .lexer
                    .error(head.offset, "`in-abox` would start a second ABox; a file may hold only one"));
            }
            "in-knowledge-base" | "in-tbox" | "in-abox" => self.knowledge_base_names()?,
            "full-reset" => {}
            _ if COMMANDS.split(' ').any(|command| command == form) => {
                self.warn(format!("`{form}` is a command for Racer, and is not carried out"));
                self.skip_arguments()?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn skip_arguments(&mut self) -> Result<()> {
        let mut depth = 0usize;
        while depth > 0 || !self.at_close()? {
            let token = self.lexer.next()?;
            match token.kind {
                OPEN => depth += 1,
                Kind::Mark(_) => depth -= 1,
                Kind::End => return Err(self.lexer.expected("`)`", token)),
                Kind::Rule(_) => {}
            }
        }
        Ok(())
    }

    fn knowledge_base_names(&mut self) -> Result<()> {
        while !self.at_close()? {
            let token = self.lexer.next()?;
            if token.is(":init") {
                self.boolean()?;
            } else if token.is(":size") || token.is(":role-size") {
                self.number()?;
            } else {
                self.spell(token, "a name, `:init` or `)`")?;
            }
        }
        Ok(())
    }

    fn defined_name(&mut self) -> Result<ConceptId> {
        let token = self.lexer.next()?;
        self.concept_name(token, "a concept name")
    }

    /// The optional right side of a primitive definition.
    fn told(&mut self, name: ConceptId) -> Result<()> {
        if !self.at_close()? {
            let sup = self.concept()?;
            self.state(Axiom::SubClass(name, sup));
        }
        Ok(())
    }

    fn relation(&mut self) -> Result<Axiom> {
        let (subject, object) = (self.individual()?, self.individual()?);
        let known = self.terms.roles.len();
        let role = self.role()?;
        let second = self.terms.individuals.name(object);
        if role.name().index() >= known && self.terms.roles.get(second).is_some_and(|id| id.index() < known) {
            self.warn(format!("the role `{second}` is read as an individual here; the order is `a b role`"));
        }
        Ok(Axiom::Related(subject, role, object))
    }

    /// Two or more items.
    fn several<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Box<[T]>> {
        let mut items = vec![item(self)?, item(self)?];
        items.append(&mut self.items(item)?);
        Ok(items.into())
    }

    fn signature(&mut self) -> Result<()> {
        while !self.at_close()? {
            let section = self.head("a section of the signature or `)`")?;
            match &*keyword(section.text) {
                ":atomic-concepts" => drop(self.list(Self::defined_name)?),
                ":individuals" => drop(self.list(Self::individual)?),
                ":roles" => drop(self.list(|reader| reader.signature_role(None))?),
                ":transitive-roles" => {
                    drop(self.list(|reader| reader.signature_role(Some(Characteristic::Transitive)))?)
                }
                ":features" => drop(self.list(|reader| reader.signature_role(Some(Characteristic::Functional)))?),
                ":attributes" => drop(self.list(Self::signature_attribute)?),
                _ => return Err(self.unknown("section of a signature", section, &SECTIONS)),
            }
        }
        Ok(())
    }

    /// `R`, or `(R :option value ...)`. Its axioms have its own place, not the signature's.
    fn signature_role(&mut self, characteristic: Option<Characteristic>) -> Result<()> {
        let (outer, offset) = (self.source, self.lexer.peek()?.offset);
        self.source = self.lexer.source(offset);
        let bracketed = self.lexer.accept(b'(')?;
        let role = self.role_name()?;
        characteristic.into_iter().for_each(|characteristic| self.state(Axiom::Characteristic(characteristic, role)));
        if bracketed {
            self.role_options(role)?;
            self.lexer.expect(b')')?;
        }
        self.source = outer;
        Ok(())
    }

    /// `(type attribute)`
    fn signature_attribute(&mut self) -> Result<()> {
        self.lexer.expect(b'(')?;
        let (range, attribute) = (self.attribute_type()?, self.defined_attribute()?);
        self.state(Axiom::DataRange(attribute, range));
        self.lexer.expect(b')')
    }
}
