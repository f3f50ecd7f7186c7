package org.dge.benchmark;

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
          "graphs",
          "calls",
          "step",
          "rules",
          "millis",
          "sides",
          "payments",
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
    return list("graphs", usual);
  }

  List<String> list(String key, List<String> usual) {
    return options.containsKey(key) ? List.of(options.get(key).split(",", -1)) : usual;
  }

  int number(String key, int usual) {
    return options.containsKey(key) ? Integer.parseInt(options.get(key)) : usual;
  }

  /** The queries whose number is a multiple of the step. */
  List<Case> sample(String graph, int usualStep) {
    int step = number("step", usualStep);
    return SharedData.cases(graph).stream().filter(one -> one.number() % step == 0).toList();
  }
}
