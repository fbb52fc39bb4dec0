exports.id=136,exports.ids=[136],exports.modules={7136:((e,o,s)=>{e.exports=()=>s(551)})};
