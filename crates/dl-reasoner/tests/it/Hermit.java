import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLOntology;

/** Reads one ontology a line and answers whether it is consistent, so that many problems share one JVM. */
public class Hermit {
    public static void main(String[] arguments) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            Configuration configuration = new Configuration();
            configuration.individualTaskTimeout = Long.parseLong(arguments[0]);
            String answer;
            try {
                OWLOntology ontology =
                    OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new StringDocumentSource(line));
                Reasoner reasoner = new Reasoner(configuration, ontology);
                try {
                    answer = reasoner.isConsistent() ? "consistent" : "inconsistent";
                } finally {
                    reasoner.dispose();
                }
            } catch (Exception | Error failure) {
                answer = "unknown " + failure.getClass().getSimpleName();
            }
            System.out.println(answer);
        }
    }
}
