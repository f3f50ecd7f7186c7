package org.dge.support;

import java.util.List;

/** A pattern with conditions, whose node variables are the letters of {@code nodes}. */
public record Question(String name, String nodes, String paths, String where) {
  public static final List<Question> AIR_ROUTES =
      List.of(
          new Question(
              "Austin to Wellington with two stops, under 9,500 miles",
              "abcd",
              "(a:airport {code: 'AUS'})-[p:route]->(b)-[q:route]->(c)-[r:route]->(d:airport {code:"
                  + " 'WLG'})",
              "p.dist + q.dist + r.dist < 9500"),
          new Question(
              "Round trips from London through three other countries",
              "abcd",
              "(a:airport {code:"
                  + " 'LHR'})-[p:route]->(b)-[q:route]->(c)-[r:route]->(d)-[s:route]->(a)",
              "p.dist < q.dist < r.dist < s.dist AND b.country <> c.country AND c.country <>"
                  + " d.country AND b.country <> d.country AND NOT 'UK' IN [b.country, c.country,"
                  + " d.country]"),
          new Question(
              "Large airports with a connection but no direct flight",
              "abc",
              "(a:airport)-[:route]->(b:airport)-[:route]->(c:airport)",
              "a.runways >= 4 AND c.runways >= 4 AND NOT (a)-[:route]->(c)"),
          new Question(
              "Triangles of long-haul flights",
              "abc",
              "(a)-[p:route]->(b)-[q:route]->(c)-[r:route]->(a)",
              "p.dist > 4000 AND q.dist > 4000 AND r.dist > 4000"),
          new Question(
              "Domestic trips that must change planes abroad",
              "kabc",
              "(k:country)-[:contains]->(a)-[:route]->(b)-[:route]->(c)<-[:contains]-(k)",
              "a.elev > 5000 AND NOT (k)-[:contains]->(b) AND NOT (a)-[:route]->(c)"),
          new Question(
              "Five Australian airports, each linked to all the next",
              "abcde",
              "(a)-[:route]->(b)-[:route]->(c)-[:route]->(d)-[:route]->(e),"
                  + " (a)-[:route]->(c)-[:route]->(e), (a)-[:route]->(d), (b)-[:route]->(d),"
                  + " (b)-[:route]->(e), (a:airport)-[:route]->(e)",
              "a.country = 'AU' AND toLower(e.region) STARTS WITH 'au-'"));

  public static final List<Question> CELEGANS =
      List.of(
          new Question(
              "Feed-forward loops of strong synapses",
              "abc",
              "(a)-[p:chemical]->(b)-[q:chemical]->(c), (a)-[r:chemical]->(c)",
              "p.weight >= 5 AND q.weight >= 5 AND r.weight < p.weight"),
          new Question(
              "Bi-fans whose sources share a gap junction",
              "abcd",
              "(a)-[:chemical]->(c)<-[:chemical]-(b), (a)-[:chemical]->(d)<-[:chemical]-(b),"
                  + " (a)-[g:electrical]->(b)",
              "g.weight > 2"),
          new Question(
              "Five-cell rings of rising weight",
              "abcde",
              "(a)-[p:chemical]->(b)-[q:chemical]->(c)-[r:chemical]->(d)-[s:chemical]->(e)-[t:chemical]->(a)",
              "p.weight < q.weight < r.weight < s.weight < t.weight"));

  public String pattern() {
    return paths + " WHERE " + where;
  }

  public String toMatch() {
    return Oracle.match(paths, where, List.of(nodes.split("")));
  }
}
