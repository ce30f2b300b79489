export { relativesOf } from "../analysis/members/family.js";
export { calledMethods, methodCallsByName, namesInStrings } from "../analysis/members/mentions.js";
