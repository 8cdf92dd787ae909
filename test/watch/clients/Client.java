// Sends each "METHOD<tab>URL<tab>BODY" line of a file, and prints the status and the body of each reply on one line.
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;

public class Client {
  public static void main(String[] args) throws Exception {
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      String[] parts = line.split("\t", -1);
      try {
        HttpURLConnection connection = (HttpURLConnection) new URL(parts[1]).openConnection(Proxy.NO_PROXY);
        connection.setRequestMethod(parts[0]);
        if (!parts[2].isEmpty()) {
          connection.setDoOutput(true);
          connection.getOutputStream().write(parts[2].getBytes("UTF-8"));
        }
        String body = new String(connection.getInputStream().readAllBytes(), "UTF-8");
        System.out.println(connection.getResponseCode() + " " + body.trim());
      } catch (Exception error) {
        System.out.println("failed");
      }
    }
  }
}
