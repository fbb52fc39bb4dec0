exports.id="tree-sitter-f40882",exports.ids=["tree-sitter-f40882"],exports.modules={"./src/csharp/tree-sitter.cjs":((e,s,t)=>{e.exports=()=>t("./node_modules/web-tree-sitter/web-tree-sitter.cjs")})};
