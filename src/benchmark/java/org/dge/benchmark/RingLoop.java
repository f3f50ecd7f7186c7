package org.dge.benchmark;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The mark to reach: a loop written by hand for one kind of question, rings whose relationships are
 * in strict order of time. Loading and sorting are not timed.
 */
final class RingLoop {
  private record Link(int start, int end, double amount, long time) {}

  private final int[] first;
  private final int[] end;
  private final long[] time;
  private final double[] amount;
  private final boolean[] taken;
  private final int[] path;
  private final Set<List<Integer>> found = new HashSet<>();
  private int min;
  private int max;
  private double share;

  RingLoop(List<String[]> rows) {
    List<Link> links =
        rows.stream()
            .map(RingLoop::link)
            .sorted(Comparator.comparingInt(Link::start).thenComparingLong(Link::time))
            .toList();
    int nodes = Tables.nodes(rows);
    first = new int[nodes + 1];
    links.forEach(link -> first[link.start + 1]++);
    Arrays.parallelPrefix(first, Integer::sum);
    end = links.stream().mapToInt(Link::end).toArray();
    time = links.stream().mapToLong(Link::time).toArray();
    amount = links.stream().mapToDouble(Link::amount).toArray();
    taken = new boolean[nodes];
    path = new int[nodes + 1];
  }

  /**
   * The node sequences for {@code MIN,MAX,WINDOW,SHARE}. The last relationship is at most the
   * window after the first, unless that is -1. With a share above 0, each amount is below the one
   * before, and at least that share of it.
   */
  long count(String question) {
    String[] part = question.split(",", -1);
    min = Integer.parseInt(part[0]);
    max = Integer.parseInt(part[1]);
    share = Double.parseDouble(part[3]);
    long window = Long.parseLong(part[2]);
    found.clear();
    for (int start = 0; start < taken.length; start++) {
      path[0] = start;
      taken[start] = true;
      for (int link = first[start]; link < first[start + 1]; link++) {
        cross(link, 1, window < 0 ? Long.MAX_VALUE : time[link] + window);
      }
      taken[start] = false;
    }
    return found.size();
  }

  private void cross(int link, int hops, long deadline) {
    int node = end[link];
    if (node == path[0] && hops >= min) {
      found.add(Arrays.stream(path, 0, hops).boxed().toList());
    }
    if (taken[node] || hops == max) {
      return;
    }
    taken[node] = true;
    path[hops] = node;
    for (int next = after(node, time[link]);
        next < first[node + 1] && time[next] <= deadline;
        next++) {
      if ((hops + 1 < max || end[next] == path[0])
          && (share == 0
              || (amount[next] < amount[link] && amount[next] >= share * amount[link]))) {
        cross(next, hops + 1, deadline);
      }
    }
    taken[node] = false;
  }

  private int after(int node, long moment) {
    int low = first[node];
    int high = first[node + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (time[middle] <= moment) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Link link(String[] cell) {
    int start = Integer.parseInt(cell[0]);
    int end = Integer.parseInt(cell[1]);
    return cell.length == 3
        ? new Link(start, end, 0, Long.parseLong(cell[2]))
        : new Link(start, end, Double.parseDouble(cell[2]), LocalDate.parse(cell[3]).toEpochDay());
  }
}
