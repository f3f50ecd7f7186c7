package org.dge.internal.pattern.text;

import java.util.Locale;
import java.util.Set;

/**
 * Finds the calls whose value may differ each time. Any function may, unless it is known not to.
 */
final class Volatility {
  /** Neo4j's functions of their arguments and the graph. The clock stands still for a statement. */
  private static final Set<String> STABLE =
      words(
          """
          abs acos all allreduce any asin atan atan2 avg btrim cardinality ceil ceiling char_length
          character_length coalesce coll.distinct coll.flatten coll.indexof coll.insert coll.max coll.min
          coll.remove coll.sort collect collect_list cos cosh cot coth count date date.statement
          date.transaction date.truncate datetime datetime.fromepoch datetime.fromepochmillis
          datetime.statement datetime.transaction datetime.truncate degrees duration duration.between
          duration.indays duration.inmonths duration.inseconds duration_between e elementid endnode exists
          exp floor format haversin head id isempty isnan keys labels last left length ln local_datetime
          local_time localdatetime localdatetime.statement localdatetime.transaction localdatetime.truncate
          localtime localtime.statement localtime.transaction localtime.truncate log log10 lower ltrim max
          min nodes none normalize nullif path_length percentile_cont percentile_disc percentilecont
          percentiledisc pi point point.distance point.withinbbox properties property_exists radians range
          reduce relationships replace reverse right round rtrim sign sin single sinh size split sqrt
          startnode stdev stdev_pop stdev_samp stdevp string.indexof string.join string.regexreplace
          substring sum tail tan tanh time time.statement time.transaction time.truncate timestamp
          toboolean tobooleanlist tobooleanornull tofloat tofloatlist tofloatornull tointeger
          tointegerlist tointegerornull tolower tostring tostringlist tostringornull toupper trim type
          upper uuid.leastsignificantbits uuid.mostsignificantbits valuetype vector
          vector.similarity.cosine vector.similarity.euclidean vector_dimension_count vector_distance
          vector_norm zoned_datetime zoned_time
          """);

  /** These stand before a bracket without being a function. */
  private static final Set<String> KEYWORDS =
      words(
          """
          acyclic allshortestpaths and both by call case contains distinct elements else filter from
          group groups in is leading limit match not offset or path paths return shortest shortestpath
          skip then trail trailing unwind walk when where with xor
          """);

  private Volatility() {}

  /** Whether the token ends the name of such a function, with its arguments after it. */
  static boolean isCalledAt(Tokens tokens, int token) {
    if (!tokens.isName(token) || !tokens.is(token + 1, "(")) {
      return false;
    }
    String name = MatchOnly.functionName(tokens, token).toLowerCase(Locale.ROOT);
    return !STABLE.contains(name) && !KEYWORDS.contains(name);
  }

  private static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+", -1));
  }
}
