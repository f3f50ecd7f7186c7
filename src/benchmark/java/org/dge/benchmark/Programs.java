package org.dge.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Runs other programs. */
final class Programs {
  private Programs() {}

  /** Returns what it prints. */
  static String run(Path folder, String... command) {
    try {
      Process process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IllegalStateException(command[0] + " failed:\n" + output);
      }
      return output;
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException("Could not run " + command[0], failure);
    }
  }

  /** The numbers that the expression's first group finds. */
  static DoubleStream numbers(String output, String expression) {
    return Pattern.compile(expression)
        .matcher(output)
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)));
  }
}
