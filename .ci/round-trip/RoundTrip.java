// Reads each line "Class<tab>JSON" into the generated class, and writes the object back as JSON.
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

public class RoundTrip {
    public static void main(String[] args) throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        List<String> written = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            String[] parts = line.split("\t");
            Class<?> model = Class.forName("org.openapitools.model." + parts[0]);
            written.add(mapper.writeValueAsString(mapper.readValue(parts[1], model)));
        }
        Files.write(Path.of(args[1]), written);
    }
}
