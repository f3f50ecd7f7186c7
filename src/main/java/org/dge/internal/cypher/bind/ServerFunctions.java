package org.dge.internal.cypher.bind;

import java.util.Set;
import java.util.regex.Pattern;

/** What dge knows of the functions that Cypher evaluates, by their names in lower case. */
final class ServerFunctions {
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

  private static final Set<String> AGGREGATES =
      words(
          """
          avg collect collect_list count max min percentile_cont percentile_disc percentilecont
          percentiledisc stdev stdev_pop stdev_samp stdevp sum
          """);

  /** Neo4j's own functions with a dot in their name. Every user-defined function has one. */
  private static final Pattern BUILT_IN =
      Pattern.compile(
          "(date|time|datetime|localtime|localdatetime)\\.(truncate|transaction|statement|realtime)"
              + "|datetime\\.(fromepoch|fromepochmillis)|duration\\.(between|inmonths|indays|inseconds)"
              + "|point\\.(distance|withinbbox)|vector\\.similarity\\.(cosine|euclidean)"
              + "|coll\\.(distinct|flatten|indexof|insert|max|min|remove|sort)"
              + "|string\\.(indexof|join|regexreplace)|uuid\\.(least|most)significantbits");

  private ServerFunctions() {}

  /** One reading of the real clock, at any moment of a call, serves all its matches. */
  static boolean isStable(String name) {
    return STABLE.contains(name) || (name.endsWith(".realtime") && isBuiltIn(name));
  }

  static boolean isAggregate(String name) {
    return AGGREGATES.contains(name);
  }

  static boolean isBuiltIn(String name) {
    return name.indexOf('.') < 0 || BUILT_IN.matcher(name).matches();
  }

  private static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+", -1));
  }
}
