package org.dge.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** Draws stars, cliques, fans and their mixtures: a few classes of twins, linked class by class. */
final class RandomTwins {
  private static final List<String> LINKS =
      List.of("--", "--", "-->", "<--", "-[:T]-", "-[@:T WHERE @.t > 3]->", "-[@ WHERE @.m < 7]-");
  private static final List<String> NODES =
      List.of("", "", "", "", ":N", ":!S", " WHERE @.t > 2", " WHERE @.m < 8");
  private static final List<String> BETWEEN =
      List.of("@.t <> #.t", "NOT (@)-[:U]-(#)", "@.t % 2 = #.t % 2");

  private static final List<String> TIES =
      List.of(
          "@.t <= #.t <= @.t + 3",
          "@.t <= #.t <= @.t + 8",
          "@.t < #.t",
          "@.t >= #.t",
          "@.m <= #.m");

  private final Random random;
  private final List<List<String>> classes = new ArrayList<>();
  private final StringJoiner paths = new StringJoiner(", ");
  private final StringJoiner where = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
  private int nodes;
  private int links;

  private RandomTwins(Random random) {
    this.random = random;
  }

  /** For the graphs of {@link RandomMoney}. Its node variables are {@code n0} and so on. */
  static String pattern(Random random) {
    RandomTwins draw = new RandomTwins(random);
    for (int count = 1 + random.nextInt(4); count > 0 && draw.nodes < 5; count--) {
      draw.addClass();
    }
    return draw.paths.toString() + draw.where;
  }

  /** A hub whose spokes are tied to the first, mostly all in the same way. */
  static String fan(Random random) {
    RandomTwins draw = new RandomTwins(random);
    String link = draw.pick(List.of("-[@]-", "-[@]->", "<-[@:T]-"));
    String tie = draw.pick(TIES);
    for (int spoke = 0, spokes = 4 + random.nextInt(2); spoke < spokes; spoke++) {
      draw.paths.add("(n0)" + link.replace("@", "r" + spoke) + "(n" + (spoke + 1) + ")");
      if (spoke > 0) {
        draw.where.add(
            Forms.fill(random.nextInt(4) == 0 ? draw.pick(TIES) : tie, "r0", "r" + spoke));
      }
    }
    return draw.paths.toString() + draw.where;
  }

  private void addClass() {
    List<String> own = new ArrayList<>();
    String form = pick(NODES);
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      own.add("n" + nodes++);
      paths.add(("(@" + form + ")").replace("@", own.get(own.size() - 1)));
    }
    if (random.nextInt(classes.isEmpty() ? 2 : 4) == 0) {
      join(own, own, pick(List.of("--", "-[@ WHERE @.m < 8]-")));
    }
    for (int i = 0; !classes.isEmpty() && i < 1 + random.nextInt(4) / 3; i++) {
      join(pick(classes), own, random.nextInt(8) == 0 ? pick(BETWEEN) : pick(LINKS));
    }
    classes.add(own);
  }

  private void join(List<String> some, List<String> others, String form) {
    for (String one : some) {
      for (String other : others) {
        if (one.compareTo(other) >= 0) {
          continue;
        }
        if (BETWEEN.contains(form)) {
          where.add(Forms.fill(form, one, other));
        } else {
          paths.add("(" + one + ")" + form.replace("@", "r" + links++) + "(" + other + ")");
        }
      }
    }
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
