package org.dge.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Vertex;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** An undirected graph with one label a vertex, as the research matchers take it. */
@SuppressWarnings("ArrayRecordComponent")
public record GraphFile(int[] labels, List<int[]> edges) {
  private static final int WRITES_PER_COMMIT = 50_000;

  public static GraphFile read(Path file) {
    List<Integer> labels = new ArrayList<>();
    List<int[]> edges = new ArrayList<>();
    for (String line : SharedData.lines(file)) {
      String[] fields = line.split(" ", -1);
      if (fields[0].equals("v")) {
        labels.add(Integer.parseInt(fields[2]));
      } else if (fields[0].equals("e")) {
        edges.add(new int[] {Integer.parseInt(fields[1]), Integer.parseInt(fields[2])});
      }
    }
    return new GraphFile(labels.stream().mapToInt(label -> label).toArray(), edges);
  }

  public String toPattern() {
    StringJoiner pattern = new StringJoiner(", ");
    for (int vertex = 0; vertex < labels.length; vertex++) {
      pattern.add("(n" + vertex + ":L" + labels[vertex] + ")");
    }
    edges.forEach(edge -> pattern.add("(n" + edge[0] + ")--(n" + edge[1] + ")"));
    return pattern.toString();
  }

  /** The MATCH that a user writes for the same rows. Nodes of different labels need no test. */
  public String toMatch() {
    StringJoiner different = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
    for (int a = 0; a < labels.length; a++) {
      for (int b = a + 1; b < labels.length; b++) {
        if (labels[a] == labels[b]) {
          different.add("n" + a + " <> n" + b);
        }
      }
    }
    return "MATCH " + toPattern() + different;
  }

  public void loadInto(GraphDatabaseService database) {
    String[] ids = new String[labels.length];
    RelationshipType type = RelationshipType.withName("E");
    for (int from = 0; from < labels.length + edges.size(); from += WRITES_PER_COMMIT) {
      try (Transaction transaction = database.beginTx()) {
        for (int i = from;
            i < Math.min(from + WRITES_PER_COMMIT, labels.length + edges.size());
            i++) {
          if (i < labels.length) {
            ids[i] = transaction.createNode(Label.label("L" + labels[i])).getElementId();
          } else {
            int[] edge = edges.get(i - labels.length);
            transaction
                .getNodeByElementId(ids[edge[0]])
                .createRelationshipTo(transaction.getNodeByElementId(ids[edge[1]]), type);
          }
        }
        transaction.commit();
      }
    }
  }

  /** The graph for the engine alone, with no database. */
  public Graph toGraph() {
    GraphBuilder builder = new GraphBuilder(Unguarded.meter());
    IntStream.range(0, labels.length).forEach(builder::addNode);
    for (int i = 0; i < edges.size(); i++) {
      builder.addRelationship(i, edges.get(i)[0], edges.get(i)[1], 0);
    }
    return builder.build(id -> new int[] {labels[(int) id]});
  }

  public QueryGraph toQuery(Graph graph) {
    List<Vertex> vertices = new ArrayList<>();
    for (int label : labels) {
      vertices.add(
          new Vertex(
              graph.labelSets().select(label, set -> true), new int[] {label}, null, List::of));
    }
    List<Edge> links = new ArrayList<>();
    edges.forEach(edge -> links.add(Edge.of(edge[0], edge[1], new boolean[] {true}, false)));
    return new QueryGraph(Problem.fixed(graph, vertices, links, List.of()));
  }
}
