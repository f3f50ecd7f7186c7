package org.dge.internal.resolve;

import java.util.List;
import java.util.Map;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Spelling;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.pattern.Fields;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.store.CallGuard;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.MapValue;

/** A call's checked options. */
public record Options(
    long limit,
    long timeoutMillis,
    MapValue params,
    MapValue bind,
    Distinct distinct,
    boolean induced,
    boolean allRelationships,
    @Nullable List<String> relationshipTypes,
    long concurrency,
    @Nullable Shard shard,
    Filter filter,
    Strategy search,
    boolean namesMethod,
    boolean matchOnly,
    boolean optimize,
    @Nullable AnyValue touching) {
  /** Which matches count as one. */
  public enum Distinct {
    NONE,
    SYMMETRIC,
    SAME_SHAPE
  }

  public static final List<String> KEYS =
      List.of(
          "limit",
          "timeout",
          "params",
          "bind",
          "distinct",
          "induced",
          "allRelationships",
          "relationshipTypes",
          "concurrency",
          "shard",
          "filter",
          "search",
          "matchOnly",
          "optimize",
          "touching",
          "strict");
  private static final List<String> FILTERS = List.of("fgql", "gql", "cfl");
  private static final List<String> SEARCHES = List.of("adaptive", "dgee", "failingSets");

  public static Options read(Fields fields) {
    return new Options(
        fields.has("limit")
            ? fields.whole("limit", 0, "a whole number, 0 or more")
            : MatchDemand.NO_LIMIT,
        timeoutMillis(fields),
        fields.map("params"),
        fields.map("bind"),
        distinct(fields),
        fields.flag("induced", false),
        fields.flag("allRelationships", false),
        relationshipTypes(fields),
        concurrency(fields),
        fields.has("shard") ? Shard.read(fields.get("shard")) : null,
        choice(fields, "filter", FILTERS, Filter.values()),
        choice(fields, "search", SEARCHES, Strategy.values()),
        fields.has("filter") || fields.has("search"),
        fields.flag("matchOnly", false),
        fields.flag("optimize", true),
        fields.given("touching"));
  }

  /** For a call that groups all the choices of all matches. Only a limit of 0 stays. */
  public Options everyMatch() {
    return new Options(
        limit == 0 ? 0 : MatchDemand.NO_LIMIT,
        timeoutMillis,
        params,
        bind,
        Distinct.NONE,
        induced,
        true,
        relationshipTypes,
        concurrency,
        shard,
        filter,
        search,
        namesMethod,
        matchOnly,
        optimize,
        touching);
  }

  /** Whether a name that the database lacks, or a comparison that never holds, fails the call. */
  public static boolean strict(Fields fields) {
    return fields.flag("strict", false);
  }

  public Tuning tuning() {
    return optimize ? Tuning.current() : Tuning.PLAIN;
  }

  public static Fields fields(@Nullable Map<String, Object> config, List<String> keys) {
    return new Fields(
        config == null ? MapValue.EMPTY : ValueUtils.asMapValue(config), "the options", keys);
  }

  public static long timeoutMillis(Fields fields) {
    return fields.has("timeout")
        ? fields.whole("timeout", 1, "a whole number of milliseconds, 1 or more")
        : CallGuard.NO_TIMEOUT;
  }

  public static @Nullable List<String> relationshipTypes(Fields fields) {
    return fields.has("relationshipTypes") ? fields.strings("relationshipTypes") : null;
  }

  public static long concurrency(Fields fields) {
    return fields.has("concurrency")
        ? fields.whole("concurrency", 1, "a whole number, 1 or more")
        : 1;
  }

  public static String nameOf(Filter filter) {
    return FILTERS.get(List.of(Filter.values()).indexOf(filter));
  }

  public static String nameOf(Strategy search) {
    return SEARCHES.get(List.of(Strategy.values()).indexOf(search));
  }

  private static Distinct distinct(Fields fields) {
    AnyValue given = fields.get("distinct");
    if (given instanceof TextValue text && text.stringValue().equalsIgnoreCase("shape")) {
      return Distinct.SAME_SHAPE;
    }
    if (fields.has("distinct") && !(given instanceof BooleanValue)) {
      throw fields.wrong("distinct", "true or false, or 'shape'");
    }
    return fields.flag("distinct", false) ? Distinct.SYMMETRIC : Distinct.NONE;
  }

  /** The constant at the place of the given name. The first is the default. */
  public static <T> T choice(Fields fields, String key, List<String> names, T[] constants) {
    String given = fields.get(key) instanceof TextValue text ? text.stringValue() : "";
    for (int i = 0; i < names.size(); i++) {
      if (!fields.has(key) || names.get(i).equalsIgnoreCase(given)) {
        return constants[i];
      }
    }
    throw new DgeException(
        fields.wrong(key, "one of " + String.join(", ", names)).problem()
            + (given.isEmpty() ? "" : Spelling.suggestion(given, names)));
  }
}
