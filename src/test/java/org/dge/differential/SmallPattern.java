package org.dge.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * A pattern built to have symmetries, which it finds by trying every permutation. Each fact is
 * Cypher text over two vertices, {@code @0} and {@code @1}.
 */
record SmallPattern(int size, List<Fact> facts) {
  private static final List<String> PATHS =
      List.of(
          "(@0)--(@1)", "(@0)--(@1)", "(@0)-->(@1)", "(@0)-[:R]->(@1)", "(@0)-[:R]-(@1)", "(@0:A)");
  private static final List<String> CONDITIONS =
      List.of(
          "@0.n > 0",
          "@0.n <> @1.n",
          "@0.n <= @1.n",
          "NOT (@0)-[:S]-(@1)",
          "coalesce(@0.n, 0) < 3");
  private static final List<String> EITHER_WAY =
      List.of("(@0)--(@1)", "(@0)-[:R]-(@1)", "@0.n <> @1.n", "NOT (@0)-[:S]-(@1)");

  record Fact(String form, int first, int second) {
    String write(List<Integer> image) {
      int a = image.get(first);
      int b = image.get(second);
      boolean swap = EITHER_WAY.contains(form) && b < a;
      return form.replace("@0", "n" + (swap ? b : a)).replace("@1", "n" + (swap ? a : b));
    }

    boolean isRelationship() {
      return form.startsWith("(@0)");
    }
  }

  /** Repeats each fact along a random permutation, which then is a symmetry. */
  static SmallPattern draw(Random random) {
    int size = 2 + random.nextInt(4);
    List<List<Integer>> all = permutations(size);
    List<Integer> turn = all.get(random.nextInt(all.size()));
    List<Fact> facts = new ArrayList<>();
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      List<String> forms = facts.isEmpty() || random.nextInt(3) > 0 ? PATHS : CONDITIONS;
      int first = random.nextInt(size);
      Fact fact =
          new Fact(
              forms.get(random.nextInt(forms.size())),
              first,
              (first + 1 + random.nextInt(size - 1)) % size);
      for (boolean more = true; more && !facts.contains(fact); more = random.nextInt(12) > 0) {
        facts.add(fact);
        fact = new Fact(fact.form, turn.get(fact.first), turn.get(fact.second));
      }
    }
    return new SmallPattern(size, facts);
  }

  RandomCypher.Drawn toCypher() {
    List<Integer> identity = IntStream.range(0, size).boxed().toList();
    List<String> nodes = identity.stream().map(vertex -> "n" + vertex).toList();
    StringJoiner paths = new StringJoiner(", ");
    StringJoiner where = new StringJoiner(" AND ");
    nodes.forEach(node -> paths.add("(" + node + ")"));
    facts.forEach(fact -> (PATHS.contains(fact.form) ? paths : where).add(fact.write(identity)));
    return new RandomCypher.Drawn(paths.toString(), where.toString(), nodes, List.of());
  }

  List<List<Integer>> symmetries() {
    List<List<Integer>> all = permutations(size);
    List<String> own = written(IntStream.range(0, size).boxed().toList());
    return all.stream().filter(image -> written(image).equals(own)).toList();
  }

  /** Whether some pattern relationship fits one of this type from {@code start} to {@code end}. */
  boolean explains(int start, int end, String type) {
    return facts.stream()
        .filter(fact -> fact.isRelationship() && (type.equals("R") || !fact.form.contains(":R")))
        .anyMatch(
            fact ->
                (fact.first == start && fact.second == end)
                    || (EITHER_WAY.contains(fact.form)
                        && fact.first == end
                        && fact.second == start));
  }

  /** Repeating a relationship asks for another; repeating anything else changes nothing. */
  private List<String> written(List<Integer> image) {
    List<String> written = new ArrayList<>();
    for (Fact fact : facts) {
      if (fact.isRelationship() || !written.contains(fact.write(image))) {
        written.add(fact.write(image));
      }
    }
    return written.stream().sorted().toList();
  }

  private static List<List<Integer>> permutations(int size) {
    if (size == 0) {
      return List.of(List.of());
    }
    List<List<Integer>> all = new ArrayList<>();
    for (List<Integer> shorter : permutations(size - 1)) {
      for (int at = 0; at < size; at++) {
        List<Integer> longer = new ArrayList<>(shorter);
        longer.add(at, size - 1);
        all.add(longer);
      }
    }
    return all;
  }
}
