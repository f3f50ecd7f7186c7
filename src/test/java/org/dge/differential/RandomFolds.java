package org.dge.differential;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws conditions on views of the list {@code p} and on folds over them, and graphs to try them
 * on.
 */
final class RandomFolds {
  private static final Pattern WORD = Pattern.compile("<(\\w+)>");

  /** Each word is filled in anew wherever it stands, but those in capitals mostly stay the same. */
  private static final Map<String, List<String>> GRAMMAR =
      Map.ofEntries(
          rule(
              "condition",
              "reduce(s = <first>, x IN <list> | <marking>) <test> <MARK>",
              "reduce(s = <first>, x IN <list> | <marking>) <> <MARK>",
              "reduce(s = <first>, x IN <list> | <marking>) IS NOT NULL",
              "reduce(s = head([x IN <LIST> | <VALUE>]), x IN tail(<LIST>) | <marking>) <> <MARK>",
              "reduce(s = <first>, v IN <values> | CASE WHEN s <order> v THEN v ELSE <MARK> END) <>"
                  + " <MARK>",
              "reduce(s = head(<LIST>), x IN <LIST>[1..] | CASE WHEN s.n <order> x.n THEN x END).n"
                  + " <order> <small>",
              "reduce(s = {ok: true, last: <first>}, x IN <list> | {ok: s.ok <join> (s.last IS NULL"
                  + " OR s.last <order> <VALUE>), last: <VALUE>}).ok",
              "reduce(s = [<small>, <first>], x IN <list> | [s[0] <sign> CASE WHEN s[1] <order>"
                  + " <VALUE> THEN 0 ELSE 1 END, <VALUE>])[0] <test> <small>",
              "<not>reduce(s = <truth>, i IN <range> | s <join> <pair>)",
              "reduce(s = 0, i IN <range> | CASE WHEN <pair> THEN s ELSE s <sign> 1 END) <test>"
                  + " <small>",
              "reduce(s = <first>, x IN p | <drifting>) <order> <limit>",
              "reduce(s = <first>, x IN <list> | <drifting>) <test> <limit>",
              "allReduce(s = <first>, x IN <list> | <marking>, s <test> <MARK>)",
              "<not><quantifier>(i IN <range> WHERE <guarded>)",
              "<not><quantifier>(v IN <values> WHERE v <order> <limit>)",
              "<quantifier>(v IN [i IN <range> WHERE <pair> | p[i].n] WHERE v <order> <limit>)",
              "all(vs IN [<values>] WHERE all(i IN range(1, size(vs) - 1) WHERE vs[i - 1] <order>"
                  + " vs[i]))",
              "size([i IN <range> WHERE <guarded>]) <test> <count>",
              "size([x IN <list> WHERE <VALUE> <order> <limit>]) <test> <count>",
              "<not>isEmpty([x IN <list> WHERE <VALUE> <order> <limit>])",
              "coalesce(<values>[<place>], 1) <order> last(<values>)",
              "<not><truth> IN [i IN <range> | <pair>]",
              "<not><MARK> IN <values>",
              "reduce(s = <small>, i IN <range> | s + CASE <pair> WHEN <truth> THEN 1 ELSE <small>"
                  + " END) <test> <count>",
              "size(<values>) <test> <count>"),
          rule(
              "marking",
              "CASE WHEN s <order> <VALUE> THEN <VALUE> ELSE <MARK> END",
              "CASE WHEN s <order> <VALUE> THEN <MARK> ELSE <VALUE> END",
              "CASE WHEN s = <MARK> THEN s WHEN s <order> <VALUE> THEN <VALUE> ELSE <MARK> END",
              "CASE WHEN s IS NULL OR s <order> <VALUE> THEN <VALUE> ELSE <MARK> END",
              "CASE WHEN s = <first> THEN <VALUE> WHEN x.n > 0 AND s <order> <VALUE> THEN <VALUE>"
                  + " END",
              "CASE WHEN x.n = 1 THEN <VALUE> WHEN x.n <order> 0 THEN <MARK> WHEN s < 6 / x.n THEN"
                  + " <VALUE> ELSE <MARK> END"),
          rule(
              "drifting",
              "CASE WHEN s <order> <VALUE> THEN <VALUE> ELSE s END",
              "CASE WHEN <VALUE> <order> <small> THEN s <sign> 1 ELSE s END",
              "s <sign> <VALUE>",
              "s <sign> abs(<VALUE>)",
              "s * <VALUE>",
              "s / 2 <sign> coalesce(<VALUE>, 1)"),
          rule(
              "guarded",
              "<pair>",
              "i <test> <end> <join> <pair>",
              "CASE WHEN i <test> <end> THEN <truth> ELSE <pair> END",
              "coalesce(<pair>, true)"),
          rule(
              "pair",
              "p[i - 1].<KEY> <order> p[i].<KEY>",
              "p[i].<KEY> <order> p[i + 1].<KEY>",
              "<LIST>[<index>].<KEY> <order> <LIST>[<index>].<KEY>",
              "[x IN <LIST> | <VALUE>][i - 1] <order> [x IN <LIST> | <VALUE>][i]",
              "p[<index>].n <order> <limit>"),
          rule(
              "values",
              "[x IN <list> | <VALUE>]",
              "tail([x IN <list> | <VALUE>])",
              "reverse([x IN p | <VALUE>])"),
          rule(
              "list",
              "p",
              "p",
              "p",
              "p",
              "tail(p)",
              "reverse(p)",
              "p[..-1]",
              "p[1..size(p) - 1]",
              "p[..2]",
              "tail(reverse(p))",
              "reverse(p[2..])",
              "nodes(path)",
              "relationships(path)",
              "[a, b]"),
          rule("LIST", "<list>"),
          rule(
              "range",
              "range(1, size(p) - 1)",
              "range(1, size(p) - 1)",
              "range(0, size(p) - 1)",
              "range(0, size(p) - 2)",
              "range(<small>, size(p) - <small>)",
              "range(size(p) - 1, <small>, -1)",
              "range(0, <small>)"),
          rule("index", "i", "i", "i - 1", "i + 1", "-i", "-i - 1", "size(p) - 1 - i"),
          rule("place", "0", "1", "-1", "-2", "size(p) - 1", "size(p)"),
          rule("end", "0", "0", "1", "size(p) - 1"),
          rule("count", "0", "0", "1", "size(p)", "size(p) - 1"),
          rule(
              "VALUE", "x.n", "x.n", "x.n", "x.n", "x.t", "x.n + 1", "coalesce(x.n, 0)", "4 / x.n"),
          rule("KEY", "n", "n", "t"),
          rule("first", "0", "0", "-9", "9", "1", "0.0", "null", "a.n", "p[0].n", "p[0].t"),
          rule(
              "MARK",
              "99",
              "99",
              "-9",
              "-1",
              "5",
              "0",
              "-0.0",
              "3.0",
              "null",
              "'late'",
              "false",
              "1.0 / 0.0",
              "0.0 / 0.0",
              "9007199254740993",
              "9223372036854775807",
              "date('2026-03-31')",
              "date('9999-01-01')",
              "datetime('2026-04-29T10:00Z')",
              "datetime('9999-01-01T00:00Z')",
              "localdatetime('9999-01-01T00:00')"),
          rule("limit", "0", "0.0", "1", "2", "3", "4.25", "6", "9007199254740992"),
          rule("small", "0", "0", "1", "2"),
          rule("order", "<", "<", "<=", ">", ">="),
          rule("test", "=", "<>", "<order>"),
          rule("sign", "+", "+", "-"),
          rule("join", "AND", "OR"),
          rule("truth", "true", "true", "false"),
          rule("not", "", "", "NOT "),
          rule("quantifier", "all", "all", "none", "any", "single"));

  private final Random random;

  RandomFolds(Random random) {
    this.random = random;
  }

  /** A statement that makes a small dense graph, whose values are of one awkward kind. */
  String graph() {
    List<String> numbers = pick(Forms.KINDS);
    List<String> times = pick(Forms.TIMES);
    return """
    WITH [%s] AS ns, [%s] AS ts
    UNWIND range(0, 5) AS i CREATE (v {n: ns[i %% size(ns)], t: ts[i %% size(ts)]})
    WITH ns, ts, collect(v) AS vs UNWIND [%s] AS link
    WITH ns, ts, link, vs[link %% 6] AS a, vs[link / 6 %% 6] AS b
    CREATE (a)-[:T {n: ns[link / 36 %% size(ns)], t: ts[link / 999 %% size(ts)]}]->(b)
    """
        .formatted(
            String.join(", ", numbers),
            String.join(", ", times),
            Stream.generate(() -> String.valueOf(random.nextInt(1 << 20)))
                .limit(16)
                .collect(Collectors.joining(", ")));
  }

  /** It names the path {@code path}, its ends {@code a} and {@code b}, and the list {@code p}. */
  String path() {
    return pick(
        List.of(
            "path = (a)-[p]->{1,4}(b)",
            "path = (a)-[p]-{0,2}(b)",
            "path = (a)-[p]->{2,3}(b)",
            "path = (a)<-[p]-{3}(b)",
            "path = (a)<--()-[p]->{1,3}(b)"));
  }

  String condition() {
    return fill("<condition>", new HashMap<>());
  }

  private String fill(String form, Map<String, String> kept) {
    return WORD.matcher(form)
        .replaceAll(
            found -> {
              String word = found.group(1);
              String text = random.nextInt(12) == 0 ? null : kept.get(word);
              if (text == null) {
                text = fill(pick(GRAMMAR.get(word)), kept);
              }
              if (Character.isUpperCase(word.charAt(0))) {
                kept.putIfAbsent(word, text);
              }
              return Matcher.quoteReplacement(text);
            });
  }

  private static Map.Entry<String, List<String>> rule(String word, String... forms) {
    return Map.entry(word, List.of(forms));
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
