package org.dge.internal.query.tree;

import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.pattern.LabelExpr;

/**
 * What joins two nodes of a pattern: one relationship, or a trail of {@code min} to {@code max}
 * rounds of some hops.
 *
 * @param simple whether no node within the trail may come twice, or be one of its ends
 */
public record Link(
    Symbol symbol, Symbol from, Symbol to, List<Hop> hops, int min, int max, boolean simple) {
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  /** Which way a relationship points, seen from where a hop starts. */
  public enum Direction {
    OUT,
    IN,
    BOTH
  }

  /** One relationship, of one of some types. */
  public record Hop(LabelExpr types, Direction direction) {
    public Hop reversed() {
      return direction == Direction.BOTH
          ? this
          : new Hop(types, direction == Direction.OUT ? Direction.IN : Direction.OUT);
    }
  }

  public boolean isTrail() {
    return symbol.kind() == Symbol.Kind.TRAIL;
  }

  /** The hops of one round, as a walk from one end or the other meets them. */
  public List<Hop> hopsFrom(boolean start) {
    return start
        ? hops
        : IntStream.range(0, hops.size())
            .mapToObj(place -> hops.get(hops.size() - 1 - place).reversed())
            .toList();
  }

  public Symbol end(boolean start) {
    return start ? from : to;
  }

  public Link between(Symbol start, Symbol end) {
    return new Link(symbol, start, end, hops, min, max, simple);
  }

  /** Whether a relationship could stand in both, as far as their types say. */
  public boolean mayShareWith(Link other) {
    return hops.stream()
        .anyMatch(hop -> other.hops.stream().anyMatch(rival -> overlap(hop.types, rival.types)));
  }

  private static boolean overlap(LabelExpr one, LabelExpr other) {
    List<String> names = one.cover();
    return names == null || names.stream().anyMatch(other::acceptsType);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("(" + from + ")");
    for (Hop hop : hops) {
      text.append(hop.direction == Direction.IN ? "<-[" : "-[")
          .append(symbol)
          .append(hop.types.equals(LabelExpr.UNRESTRICTED) ? "" : ":" + hop.types.toText())
          .append(hop.direction == Direction.OUT ? "]->" : "]-");
    }
    return text
        + (isTrail() ? "{" + min + "," + (max == UNBOUNDED ? "" : max) + "}(" : "(")
        + to
        + ")";
  }
}
