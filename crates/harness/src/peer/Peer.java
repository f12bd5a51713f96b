import java.io.File;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Set;

import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/** Peer elk|hermit classify|realize FILE OUT: writes the pairs of an ontology without imports, as IRIs, unsorted. */
public class Peer {
    static final int UNSUPPORTED = 4, OUT_OF_MEMORY = 5;

    /** By reflection, so that either reasoner runs without the other's jars. */
    static OWLReasoner open(String name, OWLOntology ontology) throws Throwable {
        if (name.equals("elk")) {
            Object factory = Class.forName("org.semanticweb.elk.owlapi.ElkReasonerFactory").getConstructor().newInstance();
            return ((OWLReasonerFactory) factory).createReasoner(ontology);
        }
        // HermiT's factory would make it pass over the datatypes that it does not know.
        Class<?> settings = Class.forName("org.semanticweb.HermiT.Configuration");
        try {
            return (OWLReasoner) Class.forName("org.semanticweb.HermiT.Reasoner")
                .getConstructor(settings, OWLOntology.class)
                .newInstance(settings.getConstructor().newInstance(), ontology);
        } catch (java.lang.reflect.InvocationTargetException wrapped) {
            Throwable cause = wrapped.getCause();
            if (cause instanceof IllegalArgumentException || cause.getClass().getSimpleName().startsWith("Unsupported")) {
                fail(cause, UNSUPPORTED);
            }
            throw cause;
        }
    }

    static void write(Writer out, OWLEntity subject, Set<OWLClass> classes) throws Exception {
        for (OWLClass found : classes) {
            out.write(subject.getIRI() + "\t" + found.getIRI() + "\n");
        }
    }

    static void classify(OWLOntology ontology, OWLReasoner reasoner, Writer out) throws Exception {
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        Set<OWLClass> empty = reasoner.getBottomClassNode().getEntities();
        OWLClass top = ontology.getOWLOntologyManager().getOWLDataFactory().getOWLThing();
        OWLClass bottom = ontology.getOWLOntologyManager().getOWLDataFactory().getOWLNothing();
        write(out, top, reasoner.getTopClassNode().getEntities());
        for (OWLClass sub : ontology.getClassesInSignature()) {
            if (empty.contains(sub)) {
                write(out, sub, java.util.Collections.singleton(bottom));
            } else {
                write(out, sub, reasoner.getEquivalentClasses(sub).getEntities());
                write(out, sub, reasoner.getSuperClasses(sub, false).getFlattened());
            }
        }
    }

    static void realize(OWLOntology ontology, OWLReasoner reasoner, Writer out) throws Exception {
        reasoner.precomputeInferences(InferenceType.CLASS_ASSERTIONS);
        for (OWLNamedIndividual individual : ontology.getIndividualsInSignature()) {
            write(out, individual, reasoner.getTypes(individual, false).getFlattened());
        }
    }

    /** The harness takes the last line for the reason. */
    static void fail(Throwable cause, int code) {
        System.err.println(cause.toString().replaceAll("\\s+", " "));
        System.exit(code);
    }

    public static void main(String[] arguments) {
        try (Writer out = Files.newBufferedWriter(Paths.get(arguments[3]))) {
            OWLOntology ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(arguments[2]));
            OWLReasoner reasoner = open(arguments[0], ontology);
            if (!reasoner.isConsistent()) {
                out.write("inconsistent\n");
            } else if (arguments[1].equals("classify")) {
                classify(ontology, reasoner, out);
            } else {
                realize(ontology, reasoner, out);
            }
        } catch (Throwable cause) {
            fail(cause, cause instanceof OutOfMemoryError ? OUT_OF_MEMORY : 1);
        }
        // ELK's workers would keep the process alive.
        System.exit(0);
    }
}
