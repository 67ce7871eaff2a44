// The little that the pages need of the DOM.
const byId = (id) => document.getElementById(id);
const DATA = JSON.parse(byId("data").textContent);

function setAll(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function addSvg(parent, tag, attributes = {}, text = "") {
  const element = setAll(document.createElementNS(parent.namespaceURI, tag), attributes);
  element.textContent = text;
  return parent.appendChild(element);
}
