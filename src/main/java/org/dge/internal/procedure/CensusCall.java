package org.dge.internal.procedure;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.algebra.Census;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.resolve.Options;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.kernel.Labels;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.ReadSet;
import org.dge.internal.store.kernel.Scope;
import org.dge.internal.store.kernel.Types;
import org.dge.internal.store.load.Snapshots;
import org.jspecify.annotations.Nullable;

/** One call of {@code dge.census}. */
public final class CensusCall {
  private static final List<String> KEYS =
      List.of("directed", "labels", "relationshipTypes", "timeout", "concurrency");

  private CensusCall() {}

  public static List<Results.CensusResult> run(
      Caller caller, @Nullable Number size, @Nullable Map<String, Object> config) {
    Fields fields = Options.fields(config, KEYS);
    boolean directed = fields.flag("directed", false);
    if (size == null
        || size.doubleValue() != size.intValue()
        || size.intValue() < 3
        || size.intValue() > (directed ? 4 : 5)) {
      throw new DgeException(
          "`size` must be "
              + (directed ? "3 or 4 in a directed census" : "3, 4 or 5")
              + ", but is "
              + size
              + ". dge.count takes shapes of any size.");
    }
    LabelExpr labels =
        fields.has("labels")
            ? LabelExpr.anyOf(fields.strings("labels").stream().map(LabelExpr::named).toList())
            : LabelExpr.UNRESTRICTED;
    Names names = caller.names();
    Types types = new Types(names, Options.relationshipTypes(fields));
    long concurrency = Options.concurrency(fields);
    Set<Integer> labelsRead =
        fields.strings("labels").stream()
            .map(names::label)
            .filter(label -> label >= 0)
            .collect(Collectors.toSet());
    try (CallGuard guard = new CallGuard(caller, Options.timeoutMillis(fields))) {
      Graph graph =
          Snapshots.open(
                  caller,
                  new ReadSet(
                      new Scope(types.accepted(LabelExpr.UNRESTRICTED), Set.of()), labelsRead, -1),
                  guard)
              .graph();
      guard.enterPhase(Phase.COUNTING);
      return Census.of(
              graph,
              size.intValue(),
              directed,
              Labels.table(labels, graph, names),
              types.table(LabelExpr.UNRESTRICTED, graph),
              guard.claimThreads(concurrency),
              new Meter(guard))
          .stream()
          .map(row -> new Results.CensusResult(row.pattern(), row.count()))
          .toList();
    }
  }
}
