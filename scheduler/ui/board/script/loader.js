// Links the other modules in the browser, so that they need neither a build step nor an address on the server.
// canvas.py puts MODULES, their sources by file name, in front of this file.

const addresses = new Map();

function addressOf(name) {
  if (!addresses.has(name)) {
    const source = MODULES[name].replace(/ from "\.\/([\w.]+)";/g, (_, other) => ` from "${addressOf(other)}";`);
    const blob = new Blob([`${source}\n//# sourceURL=board/${name}`], { type: "text/javascript" });
    addresses.set(name, URL.createObjectURL(blob));
  }
  return addresses.get(name);
}

const { show } = await import(addressOf("board.js"));
export default show;
