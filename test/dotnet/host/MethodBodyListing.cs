using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Text;

/// <summary>A method's locals, exception handlers and instructions as text, with names in place of tokens.</summary>
static class MethodBodyListing
{
    private const byte TwoByteOpCodePrefix = 0xFE;

    private static readonly Dictionary<short, OpCode> OpCodesByValue = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(opCode => opCode.Value);

    public static string Of(MethodBodyBlock body, MetadataReader reader, MetadataNames names)
    {
        var text = new StringBuilder($"locals {body.LocalVariablesInitialized} {names.Of(body.LocalSignature)}\n");

        foreach (ExceptionRegion region in body.ExceptionRegions)
        {
            text.AppendLine($"{region.Kind} {names.Of(region.CatchType)} {region.TryOffset} {region.TryLength} "
                + $"{region.FilterOffset} {region.HandlerOffset} {region.HandlerLength}");
        }

        for (BlobReader il = body.GetILReader(); il.RemainingBytes > 0;)
        {
            int value = il.ReadByte();
            if (value == TwoByteOpCodePrefix) value = value << 8 | il.ReadByte();
            OpCode opCode = OpCodesByValue[(short)value];
            text.AppendLine($"{opCode.Name} {ReadOperand(ref il, opCode.OperandType, reader, names)}");
        }

        return text.ToString();
    }

    private static string ReadOperand(ref BlobReader il, OperandType type, MetadataReader reader, MetadataNames names) =>
        type switch
        {
            OperandType.InlineNone => "",
            OperandType.InlineString => reader.GetUserString((UserStringHandle)MetadataTokens.Handle(il.ReadInt32())),
            OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType =>
                names.Of(MetadataTokens.EntityHandle(il.ReadInt32())),
            OperandType.InlineSwitch => Convert.ToHexString(il.ReadBytes(4 * il.ReadInt32())),
            _ => Convert.ToHexString(il.ReadBytes(SizeOf(type))),
        };

    private static int SizeOf(OperandType type) => type switch
    {
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineBrTarget or OperandType.InlineI or OperandType.ShortInlineR => 4,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        _ => throw new NotSupportedException($"An operand of the type {type} is not read here."),
    };
}
