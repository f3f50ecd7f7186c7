package org.dge.internal.procedure;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Fields;
import org.dge.internal.resolve.Request;
import org.dge.internal.run.Groups;
import org.dge.internal.store.Caller;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** The argument and the rows that {@code dge.countBy} has of its own. */
final class GroupRows {
  private GroupRows() {}

  static List<String> variables(AnyValue given) {
    Set<String> names = new LinkedHashSet<>();
    for (AnyValue item :
        given instanceof SequenceValue list && !list.isEmpty() ? list : List.of(given)) {
      if (!(item instanceof TextValue || item instanceof IntegralValue)) {
        throw new DgeException(
            "`variables` must be a node variable's name or a list of at least one, such as 'a' or"
                + " ['a', 'b'], but has "
                + Fields.describe(item)
                + ".");
      }
      // A map pattern's ids may be integers.
      names.add(
          item instanceof TextValue text
              ? text.stringValue()
              : Long.toString(((IntegralValue) item).longValue()));
    }
    return List.copyOf(names);
  }

  static Stream<Results.CountByResult> of(Groups groups, Request request, Caller caller) {
    RowMap.Keys keys = new RowMap.Keys(request.grouped());
    boolean withMapping = caller.columns().contains("mapping");
    return groups.stream()
        .map(
            group -> {
              request.meter().tick(256);
              AnyValue[] nodes =
                  group
                      .nodes()
                      .intStream()
                      .mapToObj(node -> VirtualValues.node(request.graph().id(node)))
                      .toArray(AnyValue[]::new);
              MapValue mapping =
                  withMapping
                      ? new RowMap(
                          keys,
                          Arrays.stream(nodes)
                              .map(node -> RowMaker.elementIdsOf(node, caller.elementIds()))
                              .toArray(AnyValue[]::new))
                      : MapValue.EMPTY;
              return new Results.CountByResult(mapping, new RowMap(keys, nodes), group.count());
            });
  }
}
