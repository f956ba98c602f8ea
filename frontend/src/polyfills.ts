/** What iOS 15.0 lacks, of the language that we or our libraries use. */
import "core-js/es/array/at";
import "core-js/es/array/find-last";
import "core-js/es/array/find-last-index";
import "core-js/es/object/has-own";
import "core-js/es/string/at";

// core-js does not have this one.
AbortSignal.timeout ??= (milliseconds) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), milliseconds);
  return controller.signal;
};
