// Reads each line "Class<tab>JSON" into the generated class, and writes the object back as JSON.
using System;
using System.IO;
using System.Linq;
using Newtonsoft.Json;

static class RoundTrip
{
    // Without this setting, AdditionalProperties would hide a field that the class does not have.
    static readonly JsonSerializerSettings Strict = new JsonSerializerSettings { MissingMemberHandling = MissingMemberHandling.Error };

    static string ReadAndWrite(string line)
    {
        var parts = line.Split('\t');
        var model = Type.GetType("Roommatik." + parts[0], true);
        return JsonConvert.SerializeObject(JsonConvert.DeserializeObject(parts[1], model, Strict));
    }

    static void Main(string[] args)
    {
        File.WriteAllLines(args[1], File.ReadLines(args[0]).Select(ReadAndWrite));
    }
}
