package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dge.demo.Demo;
import org.junit.jupiter.api.Test;

/** The demo stays up, and Neo4j Browser draws a ring. It leaves the README's screenshot. */
class BrowserIT {
  private static final Pattern ADDRESS = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/browser/");
  private static final String QUERY =
      "CALL dge.match('ring = (a)-[p:PAID WHERE p.amount > 9000]->{4,}(a)', {distinct: 'shape'})"
          + " YIELD paths RETURN paths.ring";

  @Test
  void browserDrawsTheRing() throws Exception {
    String chromium = Tools.onPath("chromium", "chromium-browser", "google-chrome");
    Path project = Tools.npmProject(Path.of("src", "test", "browser"));
    Process demo =
        new ProcessBuilder(
                Tools.JAVA,
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Demo.class.getName(),
                "--browser")
            .redirectErrorStream(true)
            .start();
    try (BufferedReader output = demo.inputReader(StandardCharsets.UTF_8)) {
      StringBuilder printed = new StringBuilder();
      Matcher address = ADDRESS.matcher("");
      while (!address.find()) {
        String line = output.readLine();
        assertThat(line).as("The demo ended after printing:%n%s", printed).isNotNull();
        address = ADDRESS.matcher(printed.append(line).append('\n'));
      }
      assertThat(printed).contains("ring=[A7, A42, A99, A123, A180, A7]");

      String drawn =
          Tools.run(
              project,
              Map.of(),
              Tools.onPath("node"),
              "draw.mjs",
              chromium,
              address.group(),
              QUERY,
              Tools.WORK.resolve("browser.png").toString());
      assertThat(drawn)
          .contains("nodes: A123 A180 A42 A7 A99\n", "relationships: PAID PAID PAID PAID PAID\n");
    } finally {
      demo.destroy();
      demo.waitFor();
    }
  }
}
