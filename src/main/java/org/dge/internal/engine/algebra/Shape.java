package org.dge.internal.engine.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.dge.internal.engine.algebra.Formula.Product;

/**
 * A connected graph of a few nodes, as a census lists it.
 *
 * @param code two bits for each pair: whether there is an arrow to the later vertex, and whether to
 *     the earlier
 */
record Shape(int size, boolean directed, int code, int symmetries) {
  private static final int BOTH_WAYS = 3;

  /** One of each isomorphism class: those with the fewest arrows first, and then by code. */
  static List<Shape> all(int size, boolean directed) {
    int pairs = size * (size - 1) / 2;
    List<int[]> orders = new ArrayList<>();
    permute(new int[size], 0, orders);
    BitSet seen = new BitSet();
    List<Shape> shapes = new ArrayList<>();
    for (int number = 0; number < 1 << (directed ? 2 * pairs : pairs); number++) {
      Shape shape = new Shape(size, directed, directed ? number : doubled(number), 0);
      if (!seen.get(shape.code)
          && shape.toTerm(arrows -> Product.ONE).component(0, -1).cardinality() == size) {
        int[] images = orders.stream().mapToInt(shape::codeIn).toArray();
        Arrays.stream(images).forEach(seen::set);
        shapes.add(
            new Shape(
                size,
                directed,
                shape.code,
                (int) Arrays.stream(images).filter(image -> image == shape.code).count()));
      }
    }
    shapes.sort(Comparator.comparingInt(shape -> Integer.bitCount(shape.code)));
    return shapes;
  }

  Term toTerm(IntFunction<Formula> weightOfArrows) {
    Term term = new Term(size);
    for (int later = 1; later < size; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        if (arrows(earlier, later) != 0) {
          term.weighLink(earlier, later, weightOfArrows.apply(arrows(earlier, later)));
        }
      }
    }
    return term;
  }

  String toPattern() {
    StringJoiner text = new StringJoiner(", ");
    for (int from = 0; from < size; from++) {
      for (int to = directed ? 0 : from; to < size; to++) {
        if (from != to && (arrows(from, to) & 1) != 0) {
          text.add(
              "(" + (char) ('a' + from) + (directed ? ")-->(" : ")--(") + (char) ('a' + to) + ")");
        }
      }
    }
    return text.toString();
  }

  private int arrows(int from, int to) {
    return from < to
        ? code >>> shift(from, to) & BOTH_WAYS
        : (int) LinkGraph.reversed(arrows(to, from));
  }

  private int codeIn(int[] order) {
    int image = 0;
    for (int later = 1; later < size; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        image |= arrows(order[earlier], order[later]) << shift(earlier, later);
      }
    }
    return image;
  }

  private static int shift(int earlier, int later) {
    return later * (later - 1) + 2 * earlier;
  }

  private static int doubled(int links) {
    return BitSet.valueOf(new long[] {links}).stream().map(pair -> BOTH_WAYS << (2 * pair)).sum();
  }

  private static void permute(int[] order, int placed, List<int[]> orders) {
    if (placed == order.length) {
      orders.add(order);
    }
    for (int place = 0; placed < order.length && place <= placed; place++) {
      int[] longer = order.clone();
      longer[placed] = longer[place];
      longer[place] = placed;
      permute(longer, placed + 1, orders);
    }
  }
}
