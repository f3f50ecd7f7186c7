package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dge.differential.QueryComparison;
import org.dge.support.Case;
import org.dge.support.Endless;
import org.dge.support.QueryCase;
import org.dge.support.Seeds;
import org.dge.support.ServerSyntax;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.Value;

/** The one jar in real servers of both versions. Maven Central has APOC for 5.26 only. */
class VersionsIT {
  private static final Path SIGNATURES = Path.of("src", "test", "resources", "signatures.txt");

  @ParameterizedTest(name = "current version: {0}, vectors: {1}")
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void theJarWorks(boolean current, boolean vectors) throws Exception {
    try (ServerProcess server =
        new ServerProcess(current ? ServerProcess.CURRENT : ServerProcess.LTS)) {
      Path loaded = server.home.resolve("classes.log");
      server.jvmFlags.add("-Xlog:class+load:file=" + loaded + "::filecount=0");
      if (vectors) {
        server.jvmFlags.add(ServerProcess.VECTOR_FLAG);
        server.settings.addAll(
            List.of("server.dge.cache.max_size=64m", "server.dge.workers.max=2"));
      } else if (!current) {
        installApoc(server);
      }
      server.start();

      checkCases(server, current && vectors ? "CYPHER 25 " : "CYPHER 5 ");
      checkWholeQueries(server, current, current && vectors);
      server.run("MATCH (n) DETACH DELETE n");
      checkLiveData(server);
      checkLongIntersections(server);
      checkErrorsInCypher(server);
      assertThatThrownBy(
              () ->
                  server.run(
                      (current && vectors ? "CYPHER 25 " : "")
                          + "CALL dge.query('RETURN nothing')"))
          .hasMessageContaining("column 8 (offset: 7))\n\"RETURN nothing\"");

      assertThat(Files.readString(loaded).contains("Vector$Int256Mask ")).isEqualTo(vectors);
      assertThat(server.home.resolve("logs").resolve("debug.log"))
          .content()
          .doesNotContain("Failed to load `org.dge");
      assertThat(signatures(server)).isEqualTo(Files.readAllLines(SIGNATURES));
      if (vectors) {
        assertThat(
                server
                    .run("SHOW SETTINGS 'server.dge.workers.max' YIELD value")
                    .get(0)
                    .get(0)
                    .asString())
            .isEqualTo("2");
      } else if (!current) {
        assertThat(server.number("CALL dge.count('(a:Spoke) WHERE apoc.coll.sum([a.i, 1]) = 3')"))
            .isEqualTo(1);
      }
      if (current) {
        String onlyIn25 =
            "CALL dge.count('(a:Spoke) WHERE EXISTS { LET x = a.i FILTER x = 2 RETURN x }')";
        assertThat(server.number("CYPHER 25 " + onlyIn25)).isEqualTo(1);
        assertThatThrownBy(() -> server.run("CYPHER 5 " + onlyIn25))
            .hasMessageContaining("column 17");
        checkInterpolation(server);
        assertThat(
                server.number(
                    "CYPHER 25 CALL dge.count('(a:Spoke) WHERE toString(uuid()) ENDS WITH \"0\"')"))
            .isBetween(300L, 900L);
      }
    }
  }

  @Test
  void aReleaseBetweenTheTwoWorks() throws Exception {
    try (ServerProcess server = new ServerProcess(ServerProcess.BETWEEN).start()) {
      checkLiveData(server);
      checkErrorsInCypher(server);
      assertThat(
              server.number(
                  "CALL dge.query('MATCH (a:Dense)-[r:RARE]->(b) WHERE b.i < a.i RETURN count(*) AS"
                      + " n', {}, {runs: \"dge\"}) YIELD value RETURN value.n"))
          .isEqualTo(2);
    }
  }

  private static void checkInterpolation(ServerProcess server) {
    String count = "CYPHER 25 CALL dge.count($pattern, {matchOnly: true})";
    for (String honest :
        List.of(
            "s'n{a.i}' = 'n2'",
            "S\"{a.i}, {s'{a.i + 1}'}\" = '2, 3'",
            "coll.max([a.i, 0]) = 2",
            "string.join([toString(a.i)], '') = '2'")) {
      assertThat(
              server
                  .run(count, Map.of("pattern", "(a:Spoke) WHERE a.i < 9 AND " + honest))
                  .get(0)
                  .get(0)
                  .asInt())
          .as(honest)
          .isEqualTo(1);
    }
    assertThatThrownBy(
            () ->
                server.run(
                    count,
                    Map.of(
                        "pattern",
                        "(a) WHERE s'{head(COLLECT { CALL db.labels() YIELD label RETURN label })}'"
                            + " = ''")))
        .hasMessageContaining("`matchOnly` refuses");
  }

  /** The transaction outlives an error on a candidate, and one on a match reaches the client. */
  private static void checkErrorsInCypher(ServerProcess server) {
    server.run("CREATE (:Divisor {k: 0}), (:Divisor {k: 1})");
    String condition = " WHERE size(keys(a)) / a.k = 1";
    try (Session session = server.driver.session();
        Transaction transaction = session.beginTransaction()) {
      Map<String, Object> arguments =
          Map.of("pattern", "(a:Divisor), (b:Divisor)" + condition + " AND size(keys(b)) > b.k");
      assertThat(transaction.run("CALL dge.count($pattern)", arguments).single().get(0).asInt())
          .isEqualTo(1);
      transaction.commit();
    }
    assertThatThrownBy(
            () ->
                server.run(
                    "CALL dge.count($pattern)", Map.of("pattern", "(a:Divisor)" + condition)))
        .hasMessageContaining("/ by zero");
  }

  private static void checkWholeQueries(ServerProcess server, boolean current, boolean isCypher25)
      throws Exception {
    String version = isCypher25 ? "CYPHER 25 " : "CYPHER 5 ";
    QueryComparison.Database database =
        (query, parameters) ->
            server.run((query.contains("CYPHER") ? "" : version) + query, parameters).stream()
                .map(Record::asMap)
                .toList();
    new QueryComparison(database, isCypher25, 4).run(Seeds.of(2));
    if (current) {
      QueryCase.in("query_text", "query_values").forEach(one -> one.check(database));
      assertThat(
              ServerSyntax.undecidedClassesAndFields(
                  Tools.classPath("org.neo4j.test:neo4j-harness:" + ServerProcess.CURRENT)))
          .isEmpty();
      assertThat(
              ServerSyntax.undecidedFunctions(
                  database.rows("SHOW BUILT IN FUNCTIONS YIELD name", Map.of()).stream()
                      .map(row -> (String) row.get("name"))))
          .isEmpty();
    }
  }

  private static void installApoc(ServerProcess server) throws Exception {
    for (String part : List.of("apoc-core", "apoc-common")) {
      String classPath =
          Tools.classPath("org.neo4j.procedure:" + part + ":" + System.getProperty("apoc.version"));
      for (String jar : classPath.split(File.pathSeparator, -1)) {
        if (Path.of(jar).getFileName().toString().matches("(apoc-|opencsv|Roaring).*")) {
          server.install(Path.of(jar));
        }
      }
    }
  }

  private static void checkCases(ServerProcess server, String language) {
    for (Case one : Case.all()) {
      server.run("MATCH (n) DETACH DELETE n");
      server.run(one.graph());
      Map<String, Object> arguments = TestDatabase.arguments(one.pattern(), one.config());
      if (one.error() == null) {
        for (int call = 0; call < 2; call++) {
          assertThat(server.run(language + "CALL dge.match($pattern, $config)", arguments))
              .as(one.name())
              .hasSize(one.rows());
          assertThat(
                  server
                      .run(language + "CALL dge.count($pattern, $config)", arguments)
                      .get(0)
                      .get(0)
                      .asInt())
              .as(one.name())
              .isEqualTo(one.rows());
        }
      } else {
        assertThatThrownBy(
                () -> server.run(language + "CALL dge.count($pattern, $config)", arguments))
            .message()
            .containsIgnoringCase(one.error());
      }
    }
  }

  /** Goes through each part of the kernel's API that the plugin uses. */
  private static void checkLiveData(ServerProcess server) {
    server.run("CREATE INDEX FOR (n:Dense) ON (n.i)");
    server.run(Endless.GRAPH);
    server.run("CALL db.awaitIndexes()");
    server.run("CREATE (:Dense {i: 0})-[:RARE {w: 1}]->(:Dense {i: -1})");
    String pattern = "'(a:Dense {i: 0})-[r:RARE]->(b) WHERE sign(r.w) > b.i AND r.w < 5'";
    assertThat(server.number("CALL dge.count(" + pattern + ")")).isEqualTo(1);
    try (Session session = server.driver.session();
        Transaction transaction = session.beginTransaction()) {
      transaction.run("MATCH (a:Dense {i: 0}) CREATE (a)-[:RARE {w: 2}]->({i: -2})");
      assertThat(transaction.run("CALL dge.match(" + pattern + ", {concurrency: 2})").list())
          .hasSize(2);
      transaction.commit();
    }
    Record profile = server.run("CALL dge.profile(" + pattern + ")").get(0);
    assertThat(List.of(profile.get("snapshot").asString(), profile.get("count").asLong()))
        .containsExactly("refreshed", 2L);
    assertThat(server.run("CALL dge.profile('(a:Dens)')").get(0).get("note").asString())
        .contains("`Dense`");
    assertThat(
            server.number(
                "MATCH p = ()-[:RARE]->(:Dense) CALL dge.count(p, {bind: {n0:"
                    + " elementId(nodes(p)[0])}}) YIELD count RETURN count"))
        .isEqualTo(1);
    assertThatThrownBy(
            () ->
                server.run(
                    "CALL dge.count($ring, {timeout: 200, concurrency: 2})",
                    Map.of("ring", Endless.RING)))
        .hasMessageContaining("timeout");
    assertThatThrownBy(
            () ->
                server.run(
                    "CALL dge.count('(a) WHERE COUNT { (a)-[*9]-() } % 2 = 0', {timeout: 1000})"))
        .hasMessageContaining("timeout");
    assertThat(server.run("CALL dge.snapshots()")).isNotEmpty();
    assertThat(server.number("CALL dge.dropSnapshots()")).isPositive();
  }

  private static void checkLongIntersections(ServerProcess server) {
    server.run("UNWIND range(1, 4) AS i CREATE (:Hub {i: i})");
    server.run(
        "UNWIND range(1, 9000) AS i CREATE (s:Spoke {i: i}) WITH s MATCH (h:Hub) WHERE (s.i / 50) %"
            + " (h.i + 2) > 0 CREATE (h)-[:HAS]->(s)");
    String pattern = "(a:Hub)-[:HAS]->(s)<-[:HAS]-(b:Hub)";
    assertThat(server.number("CALL dge.count('" + pattern + "')"))
        .isEqualTo(server.number("MATCH " + pattern + " RETURN count(*)"));
  }

  private static List<String> signatures(ServerProcess server) {
    List<String> lines = new ArrayList<>();
    for (Record procedure :
        server.run(
            "SHOW PROCEDURES YIELD * WHERE name STARTS WITH 'dge.' RETURN * ORDER BY name")) {
      lines.add(procedure.get("mode").asString() + " " + procedure.get("signature").asString());
      assertThat(procedure.get("description").asString()).isNotBlank();
      for (String part : List.of("argumentDescription", "returnDescription")) {
        for (Value field : procedure.get(part).values()) {
          assertThat(field.get("description").asString()).as(field.toString()).endsWith(".");
        }
      }
    }
    return lines;
  }
}
