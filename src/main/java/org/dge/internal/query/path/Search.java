package org.dge.internal.query.path;

import java.util.List;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.tree.Link;
import org.jspecify.annotations.Nullable;

/**
 * One search along a trail, in one direction.
 *
 * @param source the bound end that it starts at
 * @param target the other end, if that is bound too
 * @param rivals relationships and trails that it must stay apart from
 */
public record Search(
    Link link,
    boolean forwards,
    Rounds rounds,
    List<Rule> rules,
    Cell source,
    @Nullable Cell target,
    List<Code> rivals) {
  /** A search from the other end, with just the rules that one round can be tested by. */
  Search relaxedBackwards() {
    return new Search(
        link,
        !forwards,
        rounds,
        rules.stream().filter(rule -> rule.kind() == Rule.Kind.EACH).toList(),
        source,
        null,
        List.of());
  }
}
