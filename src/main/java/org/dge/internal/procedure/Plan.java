package org.dge.internal.procedure;

import org.dge.internal.condition.Conditions;
import org.dge.internal.condition.Environment;
import org.dge.internal.control.Meter;
import org.dge.internal.filter.Candidates;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.Query;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Names;
import org.dge.internal.store.Snapshots;
import org.dge.internal.store.StoreReader;
import org.dge.internal.store.Types;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** A call up to where the search starts: pattern, then snapshot, then candidates. */
record Plan(
    Pattern pattern,
    Query query,
    Conditions conditions,
    Candidates candidates,
    Snapshots.Origin origin,
    long snapshotNanos,
    long filterNanos) {
  static Plan make(
      Caller caller,
      @Nullable AnyValue argument,
      Options options,
      StoreReader reader,
      CallGuard guard,
      Meter meter) {
    Names names = caller.names();
    Pattern pattern = Patterns.read(argument, options, reader, names);
    Bindings bindings = new Bindings(options.bind(), pattern, caller.elementIds());
    Types types = new Types(names, options.relationshipTypes());
    Resolver resolver = new Resolver(pattern, options, bindings, names, types, meter);

    long started = System.nanoTime();
    Snapshots.View view = Snapshots.open(caller, resolver.needs(), guard);
    long loaded = System.nanoTime();

    guard.enterPhase("compiling conditions");
    Conditions conditions =
        new Conditions(
            new Environment(
                pattern,
                options.params(),
                view.graph(),
                names,
                types,
                reader,
                new Cypher(caller, guard),
                caller.elementIds(),
                meter));
    Query query = resolver.query(view.graph(), conditions);
    guard.enterPhase("filtering candidates");
    Candidates candidates =
        conditions.isSatisfiable()
            ? options
                .filter()
                .run(query, seeded -> conditions.readAheadForFilter(query, seeded), meter)
            : new Candidates(query, meter);
    return new Plan(
        pattern,
        query,
        conditions,
        candidates,
        view.origin(),
        loaded - started,
        System.nanoTime() - loaded);
  }

  boolean canMatch() {
    return conditions.isSatisfiable() && !candidates.exhausted();
  }

  /** Whether one node mapping can give several rows. */
  boolean hasRowPerChoice(Options options) {
    return options.allRelationships() && query.graph().traits().parallel();
  }
}
