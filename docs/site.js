// For the site that MkDocs builds. Its search finds nothing for "audio.music.play", and fails on a colon, as in
// a pasted error message. So a query is cut down to its words on its way to the worker that searches.
const postMessageAsIs = Worker.prototype.postMessage;

Worker.prototype.postMessage = function (message) {
  const words = message.query?.replace(/\W+/g, " ").trim();
  postMessageAsIs.call(this, words ? { query: words } : message);
};
