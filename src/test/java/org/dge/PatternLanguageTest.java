package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Patterns as people write and paste them, as text, maps and examples. */
class PatternLanguageTest {
  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run(
        """
        CREATE (a:P {k: 1, name: 'Ada', v: 'text', on: date('2026-01-01')})-[:R {w: 1}]->(b:P {k: 2, name: 'Bo', v: 7, on: date('2026-01-03')}),
               (b)-[:R {w: 2}]->(c:Q {k: 0, name: "it's \\\\ é"}), (c)-[:S {w: 3}]->(a)
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(start)-->(end) WHERE end.k > start.k AND start.name STARTS WITH 'A'",
        "(case)-->(end) WHERE CASE WHEN case.k = 1 THEN end.k ELSE 0 END = 2",
        "(a)\u2013[:R]\u2014\u27E9(b)",
        "(a)<-->(b)",
        "p = (a IS P)-[r IS R]->(b WHERE b.k > a.k)",
        "(a WHERE a.k < b.k)-->(b {k: a.k + 1})",
        "(a)-[r]->(b) WHERE r:S OR type(r) = 'R' AND b.k<-1",
        "(a) WHERE a.name = 'it\\'s \\\\ \\u00e9' AND toLower(a.name) = \"it's \\\\ \\u00e9\"",
        "(a) WHERE a.name =~ '\\\\w+' /* ) */ // '",
        "(a) WHERE a.k IN [0x2, 1_0, 0o1, 1e0, .5, -9223372036854775808]",
        "(a) WHERE -a.k ^ 2 = 4 OR 2 ^ a.k ^ 2 = 4",
        "(a)-->(b) WHERE b.on <= a.on + duration({days: 2}) AND a.on.year = 2026",
        "(a)-->(b) WHERE duration.between(a.on, b.on).days = 2",
        "(a) WHERE a.k <> 0 AND 2 / a.k = 1",
        "(a) WHERE a.k = 0 OR 2 / a.k = 1",
        "(a:P)-->(b) WHERE 2 / a.k > b.k",
        "(a) WHERE a.v IS :: STRING AND size(a.v) = 4",
        "(a) WHERE a.k = 2 OR size(a.v) = 4",
        "(a)-->(b) WHERE [a IN [1, 2] | a * 2][0] = b.k AND {b: a.k}.b = 1 AND a {.k} = {k: 1}",
        "(a) WHERE EXISTS { MATCH (a)-->(x) WHERE x.k > 1 RETURN x } AND (a)-[*2]->(:Q) AND"
            + " exists((a)--())",
        "(a) WHERE (:Q)-->(:P) AND NOT (:Q)-->(:Q) AND rand() < 2",
        "(a) WHERE 1 = 2",
        "(set)-->(order) WHERE set IS Order OR order.k > set.k",
        "(a {k: null})",
        "(a)-[r]->(b)-[s]->(c) WHERE r <> s AND startNode(s) = b AND id(a) <> id(c) AND a <> c"
      })
  void textMeansWhatItMeansToMatch(String pattern) {
    assertThat(database.count(pattern))
        .isEqualTo(database.number("MATCH " + pattern + "\nRETURN count(*)"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '#',
      value = {
        "(a {name: \u2018Ada\u2019}) => curly quote",
        "(a {name: 'Ada\u2019}) => curly quote",
        "(a)-->(b) RETURN a => cannot have RETURN",
        "(a) WHERE a.name ENDS WITH 'a' return a => cannot have RETURN",
        "(a)((x)-->+(y)){2}(b) => nested",
        "shortestPath((a)-[*]-(b)) => own MATCH",
        "(a)->(b) => line 1, column 4",
        "(a)-[r]->(b)-[r]->(c) => `r` is used twice",
        "(a)-[a]->(b) => `a` is used twice",
        "(a)-[:R:S]->(b) => one type",
        "(a) WHERE => Expected an expression",
        "(a) WHERE a.k = => Expected an expression",
        "(acct) WHERE acc.k = 1 => Did you mean `acct`",
        "(a:Missing) WHERE nothing(a.k) = 1 => Unknown function 'nothing'",
        "(a) WHERE size(zed.k) = 1 => zed",
        "(a) WHERE count(*) > 0 => column 11",
        "(a) WHERE 1 / a.k = 1 => / by zero",
        "(a)-->(b) WHERE a.k / b.k = 1 => / by zero",
        "(a) WHERE a.k => true, false or null",
        "(a) WHERE EXISTS { CREATE (:X) } => column 11",
        "(a) WHERE true) CREATE (:X) WITH 1 AS a WHERE (true => closes nothing",
        "(a) WHERE a.k = 1; CREATE (:X) => ';'"
      })
  void mistakesAreNamed(String pattern, String message) {
    assertThatThrownBy(() -> database.count(pattern)).hasMessageContaining(message);
    assertThatThrownBy(() -> database.match(pattern, Map.of())).hasMessageContaining(message);
    assertThat(database.number("MATCH (n) RETURN count(*)")).isEqualTo(3);
  }

  @Test
  void anErrorShowsTheSpot() {
    assertThatThrownBy(() -> database.count("(a)-->(b),\r\n  (b)-->c"))
        .hasMessageEndingWith("(line 2, column 9 of the pattern)\n  (b)-->c\n        ^");
  }

  @Test
  void anonymousElementsSkipNamesInUse() {
    Map<String, Object> row = database.match("()-[:R]->(_1)-[:R]->()", Map.of()).get(0);
    assertThat(keys(row.get("nodes"))).containsExactlyInAnyOrder("_0", "_1", "_4");
    assertThat(keys(row.get("relationships"))).containsExactlyInAnyOrder("_2", "_3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a`b", "a\\u0060) RETURN 1 //", "a\\", "'\"", "$x"})
  void namesAndValuesInAMapStayData(String name) {
    String quoted = "`" + name.replace("`", "``").replace("\\", "\\u005C") + "`";
    database.run("CREATE INDEX awkward FOR (n:" + quoted + ") ON (n." + quoted + ")");
    try {
      database.run("CALL db.awaitIndexes()");
      database.run("CREATE (:" + quoted + " {" + quoted + ": $name})", Map.of("name", name));
      assertThat(
              database.count(
                  Map.of(
                      "nodes",
                      List.of(
                          Map.of(
                              "id",
                              name,
                              "labels",
                              List.of(name),
                              "properties",
                              Map.of(name, name))))))
          .isEqualTo(1);
      assertThat(database.count("(" + quoted + ") WHERE size(" + quoted + "." + quoted + ") > 0"))
          .isEqualTo(1);
    } finally {
      database.run("DROP INDEX awkward");
    }
  }

  @Test
  void aMapGivesTypesDirectionsAndProperties() {
    String call =
        "CALL dge.match({nodes: [{id: 1.0}, {id: 'b', labels: ['P']}], relationships: [%s]}) YIELD"
            + " nodes, relationships RETURN nodes.`1`.k AS k, keys(relationships) AS keys";
    assertThat(database.run(call.replace("%s", "{id: 'r', start: 1, end: 'b', type: 'R'}")))
        .containsExactly(Map.of("k", 1L, "keys", List.of("r")));
    assertThat(
            database.run(
                call.replace("%s", "{start: 1, end: 'b', directed: false, properties: {w: 2}}")))
        .containsExactly(Map.of("k", 0L, "keys", List.of("_0")));
    assertThatThrownBy(() -> database.run(call.replace("%s", "{start: 1, end: 'b', typ: 'R'}")))
        .hasMessageContaining("Did you mean `type`");
    assertThatThrownBy(() -> database.run(call.replace("%s", "{start: 1}")))
        .hasMessageContaining("`end`");
    assertThatThrownBy(() -> database.run("CALL dge.count({nodes: [{id: 1}, {id: '1'}]})"))
        .hasMessageContaining("Two of the pattern's nodes");
  }

  @Test
  void anExampleGivesLabelsTypesAndDirectionsButNoProperties() {
    database.run("CREATE (:P)-[:R]->(:P)-[:R]->(:Q), (:P)<-[:R]-(:P)-[:R]->(:Q)");
    String example =
        "MATCH p = (a {k: 1})-[r]->(b)-[s]->(c) CALL dge.count(%s) YIELD count RETURN count";
    assertThat(List.of("p", "[r, s]", "[a, p, r]", "r", "a", "[a, c]"))
        .map(form -> database.number(example.replace("%s", form)))
        .containsExactly(2L, 2L, 2L, 3L, 6L, 18L);
    assertThat(
            database.run(
                "MATCH p = ({k: 0})<-[:R]-() CALL dge.match(p) YIELD nodes, relationships RETURN"
                    + " DISTINCT labels(nodes.n0) AS labels, type(relationships.r0) AS type"))
        .containsExactly(Map.of("labels", List.of("Q"), "type", "R"));
    for (String wrong : List.of("null", "5", "['(a)']")) {
      assertThatThrownBy(() -> database.run("CALL dge.count(" + wrong + ")"))
          .hasMessageContaining("A pattern must be");
    }
    assertThatThrownBy(() -> database.run("CALL dge.count([])")).hasMessageContaining("no nodes");
  }

  @Test
  void patternsAtTheLimitsWork() {
    database.run("CREATE (:Hub)");
    database.run("MATCH (h:Hub) UNWIND range(1, 1023) AS i CREATE (h)-[:T]->(:Leaf)");
    database.run(
        "MATCH (l:Leaf) WITH collect(l) AS ls UNWIND range(0, 1022) AS i WITH ls[i] AS a, ls[(i +"
            + " 1) % 1023] AS b CREATE (a)-[:N]->(b)");
    database.run("CREATE (x:X), (y:Y) WITH * UNWIND range(1, 16384) AS i CREATE (x)-[:M]->(y)");
    String star = repeat(1023, "(h)-[:T]->(n#)", ",");
    assertThat(database.count(star, Map.of("distinct", true))).isEqualTo(1);
    assertThat(database.match(star, Map.of("distinct", true))).hasSize(1);
    assertThat(database.count(repeat(1023, "(n#)", "-[:N]->") + "-[:N]->(n0)", Map.of("limit", 3)))
        .isEqualTo(3);
    assertThat(database.count(repeat(16_384, "(x:X)-[:M]->(y)", ","))).isEqualTo(1);
    assertThat(database.count("(a:Q) WHERE " + "(".repeat(120) + "a.k = 0" + ")".repeat(120)))
        .isEqualTo(1);
    assertThat(database.count("(a:P) WHERE " + repeat(5000, "a.k = #", " OR "))).isEqualTo(2);
    assertThat(database.count("(a:Q)" + " ".repeat((1 << 20) - 5))).isEqualTo(1);
  }

  @Test
  void patternsPastTheLimitsAreRefused() {
    for (String pattern :
        List.of(
            repeat(1025, "()", ","),
            repeat(16_385, "(a)--(b)", ","),
            "(a)" + " ".repeat(1 << 20),
            "(a) WHERE " + "(".repeat(100_000),
            "(a) WHERE " + "NOT ".repeat(100_000) + "true",
            "(a) WHERE " + "1 + ".repeat(100_000) + "1 = a.k")) {
      assertThatThrownBy(() -> database.count(pattern)).hasMessageContaining("over the limit");
    }
    assertThatThrownBy(() -> database.run("CALL dge.count({nodes: range(1, 1000000000)})"))
        .hasMessageContaining("over the limit");
  }

  private static String repeat(int times, String piece, String separator) {
    return IntStream.range(0, times)
        .mapToObj(i -> piece.replace("#", "" + i))
        .collect(Collectors.joining(separator));
  }

  private static List<String> keys(Object map) {
    return ((Map<?, ?>) map).keySet().stream().map(String::valueOf).toList();
  }
}
