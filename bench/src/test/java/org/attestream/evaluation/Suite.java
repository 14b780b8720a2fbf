package org.attestream.evaluation;

import java.io.IOException;

/** The experiments for one feed type. */
interface Suite {
  void run(Bench bench) throws IOException;
}
