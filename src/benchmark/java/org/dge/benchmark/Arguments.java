package org.dge.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.support.SharedData;
import org.dge.support.SharedData.Case;

/** Suite names, and options of the form {@code --key=value}. */
final class Arguments {
  private static final List<String> KEYS =
      List.of(
          "baseline",
          "daf",
          "survey",
          "methods",
          "runs",
          "graphs",
          "calls",
          "step",
          "rules",
          "millis",
          "sides",
          "scale",
          "only",
          "threads",
          "seed",
          "file",
          "duckdb",
          "rapidflow",
          "cycles",
          "escape",
          "pivoter",
          "orca",
          "igraph",
          "pathenum");

  final List<String> suites = new ArrayList<>();
  private final Map<String, String> options = new HashMap<>();

  Arguments(List<String> words) {
    for (String word : words) {
      String[] option = word.replaceFirst("^--", "").split("=", 2);
      if (!word.startsWith("--")) {
        suites.add(word);
      } else if (option.length == 2 && KEYS.contains(option[0])) {
        options.put(option[0], option[1]);
      } else {
        throw new IllegalArgumentException(
            "Expected --key=value with a key among " + KEYS + ", but got " + word);
      }
    }
    if (suites.isEmpty()) {
      suites.add("peers");
    }
  }

  String option(String key) {
    return options.get(key);
  }

  List<String> graphs(List<String> usual) {
    return list("graphs", usual).stream()
        .filter(
            graph -> {
              boolean present =
                  Tables.isGenerated(graph) || Files.isDirectory(SharedData.FOLDER.resolve(graph));
              if (!present) {
                System.err.println(
                    "Left out: "
                        + graph
                        + " is not in "
                        + SharedData.FOLDER
                        + ". docs/performance.md says where to get it.");
              }
              return present;
            })
        .toList();
  }

  List<String> list(String key, List<String> usual) {
    return options.containsKey(key) ? List.of(options.get(key).split(",", -1)) : usual;
  }

  int number(String key, int usual) {
    return options.containsKey(key) ? Integer.parseInt(options.get(key)) : usual;
  }

  /**
   * The questions of a file on one graph, of those whose name has the option {@code only} in it.
   */
  List<Asked> questions(String file, String graph) throws IOException {
    return Asked.read(file).stream()
        .filter(
            one ->
                one.graph().equals(graph)
                    && (option("only") == null || one.name().contains(option("only"))))
        .toList();
  }

  /** Whether the published answers are for the graph as it is loaded. */
  boolean hasAnswers(String graph) {
    return number("scale", 1) == 1 || !Tables.isGenerated(graph);
  }

  /** The queries whose number is a multiple of the step. */
  List<Case> sample(String graph, int usualStep) {
    int step = number("step", usualStep);
    return SharedData.cases(graph).stream().filter(one -> one.number() % step == 0).toList();
  }
}
