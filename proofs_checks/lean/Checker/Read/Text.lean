import Std.Internal.Parsec

/-! The syntax of numbers, CSV and JSON. Nothing under `Read/` is proved. -/

open Std.Internal.Parsec Std.Internal.Parsec.String

/-- Parses a whole text. An error names its line. -/
def parse {α : Type} (parser : Parser α) (text : String) : Except String α :=
  match (optional (skipChar '\uFEFF') *> parser <* eof) ⟨text, text.startPos⟩ with
  | .success _ result => .ok result
  | .error ⟨text, place⟩ fault =>
    .error s!"line {((text.sliceTo place).copy.toList.count '\n') + 1}: {fault}"

def trimmed (text : String) : String := text.trimAscii.copy

def sign : Parser Int := skipChar '-' *> pure (-1) <|> optional (skipChar '+') *> pure 1

/-- `3`, `0.1`, `1/3` or `1e6`, exactly. -/
def number : Parser Rat := do
  let factor ← sign
  let whole ← manyChars digit
  if !whole.isEmpty && (← optional (attempt (ws *> skipChar '/'))).isSome then
    let denominator ← ws *> digits
    if denominator = 0 then fail "it divides by zero"
    return mkRat (factor * whole.toNat!) denominator
  let places ← skipChar '.' *> manyChars digit <|> pure ""
  let some mantissa := (whole ++ places).toNat? | fail "it has no digits"
  let signed : Parser Int := do return (← sign) * (← digits)
  let exponent : Int ← (skipChar 'e' <|> skipChar 'E') *> signed <|> pure 0
  if exponent.natAbs > 400 then fail "its exponent is past the limit"
  return factor * mantissa * (10 : Rat) ^ (exponent - places.length)

def toNumber (what text : String) : Except String Rat :=
  (parse number (trimmed text)).mapError fun _ =>
    s!"{what} {text.quote} is not a number such as 3, 0.1, 1/3 or 1e6 (with an exponent up to 400)"

/-- One or more of `part`, with a comma between them. -/
def commaSeparated {α : Type} (part : Parser α) : Parser (Array α) := do
  manyCore (skipChar ',' *> part) #[← part]

/-- The rows of a CSV, without its empty lines. -/
def csv : Parser (Array (Array String)) := do
  let isLineEnd (c : Char) := c = '\n' || c = '\r'
  let inQuotes := manyChars (satisfy (· ≠ '"') <|> attempt (skipString "\"\"") *> pure '"')
  let cell := skipChar '"' *> inQuotes <* (skipChar '"' <|> fail "a quote is never closed") <|>
    manyChars (satisfy fun c => c ≠ ',' && !isLineEnd c)
  let lineEnd := satisfy isLineEnd *> pure () <|> eof <|> fail "there is text after a quote"
  let row := peek! *> commaSeparated cell <* lineEnd
  return (← many row).filter (·.any (trimmed · ≠ ""))

/-- What follows a backslash in JSON. A character past U+FFFF is written as two halves. -/
def escaped : Parser Char := do
  let letters := "\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList
  let codeUnit : Parser Nat := skipChar 'u' *> (List.range 4).foldlM (init := 0) fun code _ =>
    return 16 * code + "0123456789abcdef".toList.idxOf (← hexDigit).toLower
  if let some c := letters.lookup (← peek!) then return ← skip *> pure c
  let high ← codeUnit
  if high.isValidChar then return .ofNat high
  let low ← skipChar '\\' *> codeUnit <|> pure 0
  if high / 0x400 ≠ 0x36 || low / 0x400 ≠ 0x37 then fail "an escape is half of a character"
  return .ofNat (0x10000 + high % 0x400 * 0x400 + low % 0x400)

def string : Parser String :=
  skipChar '"' *> manyChars (skipChar '\\' *> escaped <|> satisfy fun c => c ≠ '"' && ' ' ≤ c) <*
    skipChar '"'

/-- The spelling of a number in JSON. -/
def numeral : Parser String := do
  let part (parser : Parser String) := parser <|> pure ""
  let sign ← part (pstring "-")
  let whole ← pstring "0" <|> many1Chars digit <|> fail "expected a JSON value"
  let places ← part do return (← pstring ".") ++ (← many1Chars digit)
  let exponent ← part do
    return (← pstring "e" <|> pstring "E") ++ (← part (pstring "+" <|> pstring "-")) ++
      (← many1Chars digit)
  return sign ++ whole ++ places ++ exponent

/-- JSON, in which a number that is no integer stays text, as in gbp2w's own reader. -/
inductive Json where
  | null
  | bool (value : Bool)
  | integer (value : Int)
  | text (value : String)
  | list (items : Array Json)
  | object (entries : List (String × Json))
  deriving Inhabited

partial def json : Parser Json := do
  let between {α : Type} (opening closing : Char) (part : Parser α) : Parser (Array α) :=
    skipChar opening *> ws *>
      (skipChar closing *> pure #[] <|> commaSeparated part <* skipChar closing)
  ws
  let value ← match ← peek! with
    | '"' => .text <$> string
    | '[' => .list <$> between '[' ']' json
    | '{' => do
      let entries ← between '{' '}' do return (← ws *> string, ← ws *> skipChar ':' *> json)
      let keys := entries.toList.map (·.1)
      if keys.eraseDups.length < keys.length then fail "a key stands twice in one object"
      pure (.object entries.toList)
    | 'n' => skipString "null" *> pure .null
    | 't' => skipString "true" *> pure (.bool true)
    | 'f' => skipString "false" *> pure (.bool false)
    | _ => (fun spelling => spelling.toInt?.elim (.text spelling) .integer) <$> numeral
  ws
  return value
