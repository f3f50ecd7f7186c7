package org.dge.differential;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.sets.UnionFind;
import org.dge.support.TestDatabase;

/** A match as store ids: the pattern's own nodes, and each part's nodes and relationships. */
record PathMatch(List<Long> nodes, List<List<Long>> pathNodes, List<List<Long>> pathRelationships) {
  @SuppressWarnings("unchecked")
  static List<PathMatch> all(
      TestDatabase database,
      String query,
      Map<String, Object> parameters,
      RandomPaths.Drawn pattern,
      String nodes,
      String paths) {
    String own =
        IntStream.range(0, pattern.nodes())
            .mapToObj(node -> nodes + "n" + node)
            .collect(Collectors.joining(", "));
    String parts =
        pattern.parts().stream().map(part -> paths + part.name()).collect(Collectors.joining(", "));
    return database
        .run(
            query
                + " WITH ["
                + own
                + "] AS own, ["
                + parts
                + "] AS parts RETURN [n IN own | id(n)] AS own, [p IN parts | [n IN nodes(p) |"
                + " id(n)]] AS nodes, [p IN parts | [r IN relationships(p) | id(r)]] AS links",
            parameters)
        .stream()
        .map(
            row ->
                new PathMatch(
                    (List<Long>) row.get("own"),
                    (List<List<Long>>) row.get("nodes"),
                    (List<List<Long>>) row.get("links")))
        .toList();
  }

  List<Object> mapping() {
    return List.of(nodes, pathNodes);
  }

  /** Whether all nodes differ, but for the ends of a part that is left out. */
  boolean isInjective(RandomPaths.Drawn pattern) {
    UnionFind merged = new UnionFind(nodes.size());
    List<Long> taken = new ArrayList<>();
    for (int index = 0; index < pathNodes.size(); index++) {
      List<Long> path = pathNodes.get(index);
      if (path.size() == 1) {
        merged.join(pattern.parts().get(index).left(), pattern.parts().get(index).right());
      } else {
        taken.addAll(path.subList(1, path.size() - 1));
      }
    }
    IntStream.range(0, nodes.size())
        .filter(vertex -> merged.find(vertex) == vertex)
        .forEach(vertex -> taken.add(nodes.get(vertex)));
    return Set.copyOf(taken).size() == taken.size();
  }

  /** A relationship pattern on two nodes. An undirected one starts at the lower. */
  record Laid(long start, long end, String types, boolean directed) {
    boolean fits(long from, long to, String type) {
      return (type.equals("R") || types.isEmpty() || types.contains("|"))
          && ((start == from && end == to) || (!directed && start == to && end == from));
    }
  }

  List<Laid> laid(RandomPaths.Drawn pattern) {
    List<Laid> laid = new ArrayList<>();
    for (int index = 0; index < pathNodes.size(); index++) {
      List<Long> path = pathNodes.get(index);
      List<RandomPaths.Hop> hops = pattern.parts().get(index).hops();
      for (int place = 1; place < path.size(); place++) {
        RandomPaths.Hop hop = hops.get((place - 1) % hops.size());
        long left = path.get(place - 1);
        long right = path.get(place);
        boolean swapped = hop.arrow().equals("-") ? right < left : hop.arrow().equals("<-");
        laid.add(
            new Laid(
                swapped ? right : left,
                swapped ? left : right,
                hop.types(),
                !hop.arrow().equals("-")));
      }
    }
    return laid;
  }

  Set<Long> allNodes() {
    return Stream.concat(nodes.stream(), pathNodes.stream().flatMap(List::stream))
        .collect(Collectors.toSet());
  }

  List<Object> shape(RandomPaths.Drawn pattern) {
    return List.of(allNodes(), laid(pattern).stream().map(Laid::toString).sorted().toList());
  }

  /** Equal for the matches of a pattern with no conditions that differ only by a symmetry. */
  List<Object> symmetryClass(RandomPaths.Drawn pattern) {
    Set<String> labels = new HashSet<>();
    IntStream.range(0, nodes.size())
        .forEach(vertex -> labels.add(nodes.get(vertex) + pattern.labels().get(vertex)));
    for (int index = 0; index < pathNodes.size(); index++) {
      RandomPaths.Part part = pattern.parts().get(index);
      for (int place = 0; place < pathNodes.get(index).size() - 1; place += part.hops().size()) {
        labels.add(pathNodes.get(index).get(place) + part.label());
      }
    }
    labels.removeIf(label -> !label.contains(":"));
    return List.of(shape(pattern), labels, pathNodes.stream().map(List::size).toList());
  }
}
