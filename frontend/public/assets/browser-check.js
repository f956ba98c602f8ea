// Written in the JavaScript of 2009 and left uncompiled, since it must run where the app cannot.
(function (window) {
  var engine = /(?:Chrome|Firefox)\/(\d+)/.exec(window.navigator.userAgent);
  // Safari has had aspect-ratio since 15, and every browser on iOS is Safari inside.
  var recent = window.CSS && window.CSS.supports && window.CSS.supports("aspect-ratio", "1");
  if (recent && !(engine && Number(engine[1]) < 100)) return;
  window.document.body.removeChild(window.document.getElementById("root"));
  window.document.getElementById("too-old").removeAttribute("hidden");
})(this);
