package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SmallHeapIT {
  @Test
  void whatCannotFitIsRefusedAndTheServerGoesOn() throws Exception {
    try (ServerProcess server = new ServerProcess(ServerProcess.LTS)) {
      server.jvmFlags.addAll(List.of("-Xmx192m", "-XX:+ExitOnOutOfMemoryError"));
      server.start();
      server.run(
          "UNWIND range(1, 350000) AS i CALL () { CREATE ()-[:MANY]->() } IN TRANSACTIONS OF 5000"
              + " ROWS");
      server.run("CREATE ()-[:FEW]->()");

      assertThatThrownBy(() -> server.run("CALL dge.count('()-[:MANY]->()')"))
          .hasMessageContaining("server.memory.heap.max_size")
          .message()
          .containsPattern("at least [0-9,]{10} bytes");
      for (String pattern :
          List.of(
              "(),".repeat(340_000) + "()",
              "(a)--".repeat(200_000) + "(a)",
              "(".repeat(1 << 20),
              " ".repeat(4 << 20))) {
        assertThatThrownBy(() -> server.run("CALL dge.count($pattern)", Map.of("pattern", pattern)))
            .hasMessageContaining("over the limit");
      }
      assertThat(server.number("CALL dge.count('()-[:FEW]->()')")).isEqualTo(1);
    }
  }
}
